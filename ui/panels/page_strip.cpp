#include "ui/panels/page_strip.hpp"

#include "ui/document/book_review.hpp"
#include "ui/document/book_session.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QHelpEvent>
#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>
#include <QStyledItemDelegate>
#include <QToolTip>
#include <QVBoxLayout>

namespace npc::ui {

class PageStrip::PagePainter : public QStyledItemDelegate {
public:
    explicit PagePainter(PageStrip& strip) : QStyledItemDelegate(&strip), strip_(strip) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
        return {side, side + 2 * option.fontMetrics.height() + 3 * gap};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        // In the order of PageState.
        static constexpr std::array<QRgb, 6> colours{0x808080, 0x56b4e9, 0xe69f00,
                                                     0xcc79a7, 0x009e73, 0xd55e00};
        const int page = index.row();
        const QRect box(option.rect.center().x() - side / 2, option.rect.top() + gap, side, side);
        painter->save();
        painter->setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
        if (page == strip_.session_.current()) {
            painter->setPen(QPen(option.palette.highlight(), 2));
            painter->drawRoundedRect(option.rect.adjusted(1, 1, -1, -1), 4, 4);
        }
        const QImage picture = strip_.review_.thumbnail(page);
        QRect fitted({}, picture.size().scaled(box.size(), Qt::KeepAspectRatio));
        fitted.moveCenter(box.center());
        picture.isNull() ? painter->fillRect(box.adjusted(12, 0, -12, 0), QColor(128, 128, 128, 40))
                         : painter->drawImage(fitted, picture);

        const PageReview review = strip_.review_.of(page);
        const PageState state = strip_.session_.isChecked(page)
                                    ? PageState::Checked
                                    : review.stateIn(strip_.session_.book(), page);
        const QFontMetrics& font = option.fontMetrics;
        QRect line(option.rect.left() + gap, box.bottom() + gap, option.rect.width() - 2 * gap,
                   font.height());
        painter->setPen(option.palette.text().color());
        painter->drawText(line, Qt::AlignCenter,
                          font.elidedText(index.data().toString(), Qt::ElideLeft, line.width()));
        line.translate(0, font.height());
        if (const QString text = strip_.stateOf(page); !text.isEmpty()) {
            const bool stale = (state == PageState::Segmented || state == PageState::InDoubt) &&
                               !strip_.review_.isCurrent(page);
            painter->setOpacity(stale ? 0.4 : 0.85);
            painter->drawText(line.adjusted(12, 0, 0, 0), Qt::AlignCenter, text);
            painter->setPen(Qt::NoPen);
            painter->setBrush(QColor(colours.at(static_cast<std::size_t>(state))));
            painter->drawEllipse(
                QPoint(line.center().x() - font.horizontalAdvance(text) / 2 - 2, line.center().y() + 1), 4,
                4);
        }
        painter->restore();
    }

    bool helpEvent(QHelpEvent* event, QAbstractItemView* view, const QStyleOptionViewItem& /*option*/,
                   const QModelIndex& index) override {
        const PageReview review = strip_.review_.of(index.row());
        QStringList lines = QStringList{index.data().toString(), toQt(review.error)} + toQt(review.warnings);
        lines << (review.doubt
                      ? PageStrip::tr("Close calls: %1% of the writing").arg(qRound(100 * *review.doubt))
                      : "");
        for (const Finding& finding : review.inspection.findings) {
            lines << toQt(finding.message);
        }
        lines.removeDuplicates();
        lines.removeAll("");
        QToolTip::showText(event->globalPos(), plainToolTip(lines.join('\n')), view);
        return true;
    }

private:
    static constexpr int side = 84;
    static constexpr int gap = 5;

    PageStrip& strip_;
};

PageStrip::PageStrip(BookSession& session, BookReview& review)
    : session_(session), review_(review), list_(new QListWidget), next_(pushButton({}, [this] {
          if (const auto page = review_.leastSure()) {
              emit pageChosen(*page);
          }
      })) {
    setFixedWidth(fontMetrics().averageCharWidth() * 17 + 20);
    list_->setAccessibleName(tr("Pages"));
    list_->setUniformItemSizes(true);
    list_->setItemDelegate(new PagePainter(*this));
    list_->setFocusPolicy(Qt::NoFocus);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    for (const BookPage& page : session.folder().pages()) {
        list_->addItem(toQt(page.name));
    }
    next_->setObjectName("paintNext");
    next_->setFocusPolicy(Qt::NoFocus);
    next_->setToolTip(tr("Of the pages looked at so far, the rule is least sure of this one."));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 4, 4, 4);
    layout->addWidget(list_, 1);
    layout->addWidget(next_);
    QPushButton* edit = pushButton(tr("List of Pages…"), [this] { emit listWanted(); });
    edit->setFocusPolicy(Qt::NoFocus);
    edit->setToolTip(tr("See which files form each page. Split, merge, reorder, rename or exclude pages."));
    layout->addWidget(edit);
    connect(list_, &QListWidget::clicked, this,
            [this](const QModelIndex& index) { emit pageChosen(index.row()); });
    connect(&session, &BookSession::changed, this, &PageStrip::refresh);
    connect(&review, &BookReview::changed, this, &PageStrip::refresh);
    refresh();
}

QString PageStrip::stateOf(int page) const {
    const QStringList names{{}, tr("segmented"), tr("in doubt"), tr("painted"), tr("checked"), tr("failed")};
    const PageReview review = review_.of(page);
    const PageState state =
        session_.isChecked(page) ? PageState::Checked : review.stateIn(session_.book(), page);
    return (names[static_cast<int>(state)] + (review.warnings.empty() ? "" : " ⚠")).trimmed();
}

void PageStrip::refresh() {
    list_->viewport()->update();
    if (const int page = session_.current().value_or(0); std::exchange(shown_, page) != page) {
        // Queued, since the list may have no size yet.
        QMetaObject::invokeMethod(
            this, [this] { list_->scrollToItem(list_->item(shown_), QAbstractItemView::PositionAtCenter); },
            Qt::QueuedConnection);
    }
    const auto page = review_.leastSure();
    next_->setEnabled(page.has_value());
    next_->setText(
        tr("Paint next:\n%1")
            .arg(page ? plainMenuText(fontMetrics().elidedText(toQt(session_.folder().pages()[*page].name),
                                                               Qt::ElideLeft, width() - 30))
                      : "–"));
}

} // namespace npc::ui
