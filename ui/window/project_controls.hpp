#pragma once

#include "core/project/band_locator.hpp"
#include "ui/support/worker.hpp"

#include <QWidget>

class QLabel;

namespace npc::ui {

class Document;
class NoticeBar;

/// The user's side of saving: the state in words, notices with their remedies, and the questions
/// before a page is left. As a widget, it is the stack of notices.
class ProjectControls : public QWidget {
    Q_OBJECT

public:
    explicit ProjectControls(Document& document);

    /// For the status bar, which takes it over.
    QLabel* stateLabel() const { return state_; }
    Worker& worker() { return worker_; }

    /// Asks where, and then tells whether the saving has started.
    void saveAs(const std::function<void(bool started)>& then = [](bool) {});
    void save();

    /// Says which bands are missing or changed, and offers the way on.
    void showLocated(const BandSearch& located);
    void askToRelink();
    void relink(const Path& folder);

    /// Calls `leave` once nothing would be lost by it, asking the user where need be.
    void whenSafeToLeave(const std::function<void()>& leave);

private:
    void showState();
    void goOnLeaving();
    void askAboutUnsavedWork();

    Document& document_;
    QLabel* state_;
    NoticeBar* saving_;
    NoticeBar* missing_;
    NoticeBar* changed_;
    QString toldOfSaving_;
    std::function<void()> leave_;
    bool asking_ = false;
    bool leavingAnyway_ = false;
    Worker worker_;
};

} // namespace npc::ui
