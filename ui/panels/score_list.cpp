#include "ui/panels/score_list.hpp"

#include "ui/support/qt_text.hpp"

#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>

#include <map>

namespace npc::ui {
namespace {

class RowPainter : public QStyledItemDelegate {
public:
    RowPainter(ScoreList* list, bool withPictures)
        : QStyledItemDelegate(list), list_(*list), withPictures_(withPictures) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
        return {100, option.fontMetrics.height() + (withPictures_ ? 23 : 15)};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const ScoreRow& row = list_.rows()[index.row()];
        const QPalette& palette = list_.palette();
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        if (selected) {
            painter->fillRect(option.rect, palette.alternateBase());
            painter->fillRect(option.rect.adjusted(0, 0, 3 - option.rect.width(), 0), palette.highlight());
        }
        QRect free = option.rect.adjusted(8, 3, -8, -3);
        painter->setPen(palette.color(QPalette::PlaceholderText));
        if (withPictures_) {
            const int rankWidth =
                option.fontMetrics.horizontalAdvance("≈" + QString::number(list_.rows().size()));
            painter->drawText(QRect(free.left(), free.top(), rankWidth, free.height()),
                              Qt::AlignRight | Qt::AlignVCenter, row.rank);
            const QRect frame(free.left() + rankWidth + 7, free.top(), free.height() * 4 / 3, free.height());
            drawPicture(*painter, frame, row.picture);
            free.setLeft(frame.right() + 9);
        }
        const int line = option.fontMetrics.height();
        QRect text(free.left(), free.center().y() - (line + 6) / 2, free.width(), line);
        const QRect track(text.left(), text.bottom() + 4, text.width(), 4);
        painter->fillRect(track, palette.mid());
        painter->fillRect(
            QRectF(track.left(), track.top(), track.width() * row.score.value_or(0), track.height()),
            palette.highlight());

        if (row.interval) {
            const QRectF span(track.left() + track.width() * row.interval->low, track.bottom() + 3,
                              track.width() * row.interval->width(), 1);
            for (const QRectF& part : {span, QRectF(span.left(), span.top() - 1, 1, 3),
                                       QRectF(span.right() - 1, span.top() - 1, 1, 3)}) {
                painter->fillRect(part, row.staleInterval ? palette.mid() : palette.text());
            }
        }
        const QString figure = scoreText(row.score);
        painter->setPen(palette.color(row.staleScore ? QPalette::PlaceholderText : QPalette::Text));
        painter->drawText(text, Qt::AlignRight, figure);
        painter->setPen(palette.color(QPalette::Text));
        text.setRight(text.right() - option.fontMetrics.horizontalAdvance(scoreText(0.0)) - 8);
        const QString title = option.fontMetrics.elidedText(row.title, Qt::ElideMiddle, text.width());
        painter->drawText(text, Qt::AlignLeft | Qt::TextSingleLine, title);
        text.setLeft(text.left() + option.fontMetrics.horizontalAdvance(title) + 7);
        painter->setPen(palette.color(QPalette::PlaceholderText));
        painter->drawText(text, Qt::AlignLeft | Qt::TextSingleLine,
                          option.fontMetrics.elidedText(row.detail, Qt::ElideMiddle, text.width()));
    }

private:
    void drawPicture(QPainter& painter, const QRect& frame, const QImage& picture) const {
        if (picture.isNull()) {
            painter.fillRect(frame, list_.palette().mid());
            return;
        }
        QRect target({}, picture.size().scaled(frame.size(), Qt::KeepAspectRatio).expandedTo({1, 1}));
        target.moveCenter(frame.center());
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.drawImage(target, picture);
    }

    const ScoreList& list_;
    bool withPictures_;
};

} // namespace

class ScoreList::Model : public QAbstractListModel {
public:
    using QAbstractListModel::QAbstractListModel;

    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(rows_.size());
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const ScoreRow& row = rows_[index.row()];
        if (role == Qt::DisplayRole || role == Qt::AccessibleTextRole) {
            return QStringList{row.rank, row.title, row.detail, scoreText(row.score)}.join(' ').trimmed();
        }
        return role == Qt::ToolTipRole ? plainToolTip(row.toolTip) : QVariant();
    }

    const std::vector<ScoreRow>& rows() const { return rows_; }

    void setRows(std::vector<ScoreRow> rows) {
        if (rows.size() != rows_.size()) {
            beginResetModel();
            rows_ = std::move(rows);
            endResetModel();
        } else if (rows != rows_) {
            rows_ = std::move(rows);
            emit dataChanged(index(0), index(static_cast<int>(rows_.size()) - 1));
        }
    }

private:
    std::vector<ScoreRow> rows_;
};

ScoreList::ScoreList(bool withPictures) : model_(new Model(this)) {
    setModel(model_);
    setItemDelegate(new RowPainter(this, withPictures));
    setUniformItemSizes(true);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setAutoScroll(false);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    connect(verticalScrollBar(), &QScrollBar::actionTriggered, this, [this] { scrolledByUser_ = true; });
    connect(this, &QListView::pressed, this,
            [this](const QModelIndex& index) { emit chosen(rows()[index.row()].key); });
}

const std::vector<ScoreRow>& ScoreList::rows() const {
    return model_->rows();
}

void ScoreList::setRows(std::vector<ScoreRow> rows, std::optional<int> selectedKey) {
    wanted_ = rows;
    if (underMouse() && rows.size() == this->rows().size()) {
        std::map<int, std::size_t> places;
        for (const ScoreRow& row : this->rows()) {
            places.emplace(row.key, places.size());
        }
        std::ranges::stable_sort(rows, {}, [&](const ScoreRow& row) { return places[row.key]; });
    }
    const auto selected =
        std::ranges::find_if(rows, [&](const ScoreRow& row) { return row.key == selectedKey; });
    const int place = selected == rows.end() ? -1 : static_cast<int>(selected - rows.begin());
    // The chosen row stays in view when it moves, unless the user has scrolled away from it.
    const bool moved =
        place != currentIndex().row() && visualRect(currentIndex()).intersects(viewport()->rect());
    model_->setRows(std::move(rows));
    setCurrentIndex(model_->index(place));
    if ((std::exchange(selectedKey_, selectedKey) != selectedKey || moved) && !underMouse()) {
        scrollToChosen();
    }
}

void ScoreList::scrollToChosen() {
    // From the top, so that as many of the leaders show as can.
    scrollToTop();
    scrollTo(currentIndex());
    scrolledByUser_ = false;
}

void ScoreList::resizeEvent(QResizeEvent* event) {
    QListView::resizeEvent(event);
    if (!scrolledByUser_ && !underMouse()) {
        scrollToChosen();
    }
}

void ScoreList::leaveEvent(QEvent* event) {
    QListView::leaveEvent(event);
    setRows(wanted_, selectedKey_);
}

void ScoreList::keyPressEvent(QKeyEvent* event) {
    const QModelIndex before = currentIndex();
    QListView::keyPressEvent(event);
    if (currentIndex().isValid() && (currentIndex() != before || event->key() == Qt::Key_Return)) {
        emit chosen(rows()[currentIndex().row()].key);
    }
}

void ScoreList::paintEvent(QPaintEvent* event) {
    QListView::paintEvent(event);
    if (rows().empty()) {
        QPainter painter(viewport());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect().adjusted(12, 0, -12, 0), Qt::AlignCenter | Qt::TextWordWrap,
                         emptyText_);
    }
}

} // namespace npc::ui
