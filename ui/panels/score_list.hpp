#pragma once

#include "core/contrast/value_summary.hpp"

#include <QImage>
#include <QListView>

#include <optional>

namespace npc::ui {

struct ScoreRow {
    int key = 0; ///< The owner's own number for what the row stands for.
    QString rank{};
    QImage picture{};
    QString title{};
    QString detail{};
    std::optional<double> score{};
    QString toolTip{};
    std::optional<ValueRange> interval{}; ///< Drawn as a bracket under the bar.
    // Figures of earlier labels are dimmed.
    bool staleInterval = false;
    bool staleScore = false;

    bool operator==(const ScoreRow&) const = default;
};

/// A list of scores as bars with their figures. While the pointer is over it, the rows keep their
/// places, so that a click hits what was aimed at.
class ScoreList : public QListView {
    Q_OBJECT

public:
    explicit ScoreList(bool withPictures);

    void setRows(std::vector<ScoreRow> rows, std::optional<int> selectedKey);
    /// In the order shown.
    const std::vector<ScoreRow>& rows() const;
    void setEmptyText(const QString& text) { emptyText_ = text; }

signals:
    void chosen(int key);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    class Model;

    void scrollToChosen();

    Model* model_;
    std::vector<ScoreRow> wanted_;
    std::optional<int> selectedKey_;
    QString emptyText_;
    bool scrolledByUser_ = false;
};

} // namespace npc::ui
