#pragma once

#include "core/survey/survey.hpp"
#include "ui/support/worker.hpp"

#include <QDialog>

class QComboBox;
class QLabel;
class QPushButton;
class QTreeWidget;

namespace npc::ui {

class BandSet;

/// A table of all that was found, where the user decides which bands make the page, and what they are called.
class BandsDialog : public QDialog {
    Q_OBJECT

public:
    /// For a page that is about to be opened.
    BandsDialog(Survey survey, QWidget* parent);
    /// For the open page, with what `added` found as further rows.
    BandsDialog(const Survey& added, const BandSet& open, QWidget* parent);

    /// The ticked bands. Throws if they do not make a page; then the dialog cannot be accepted.
    PageSource page() const;
    /// The ticked bands that have not the size of the page, and have to be aligned with it.
    std::vector<BandSource> strays() const;

private:
    std::vector<BandSource> ticked() const;
    cv::Size pageSizeAmong(const std::vector<BandSource>& bands) const;
    void build(const QString& acceptText);
    void addRow(const Candidate& candidate);
    void showPage();
    void check();
    void loadThumbnails();

    Survey survey_;
    std::optional<PageSource> open_;
    QComboBox* pages_;
    QTreeWidget* table_;
    QLabel* verdict_;
    QPushButton* accept_ = nullptr;
    Worker thumbnails_{Worker::Priority::Background};
};

} // namespace npc::ui
