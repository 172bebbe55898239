#pragma once

#include "core/book/batch.hpp"

#include <QCoreApplication>

class QWidget;

namespace npc::ui {

class BookDialogs {
    Q_DECLARE_TR_FUNCTIONS(BookDialogs)
public:
    /// NPC by band and page.
    static void showRanking(const BookRanking& ranking, QWidget* parent);
    /// Asks which pages, what of them and where to. The request that `run` gets has no book yet.
    static void askWhatToExport(const Book& book, QWidget* parent,
                                const std::function<void(BatchRequest)>& run);
};

} // namespace npc::ui
