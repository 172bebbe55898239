#include "ui/charts/histogram_chart.hpp"

#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

#include <QLocale>

namespace npc::ui {
namespace {

constexpr double stripHeight = 10;
constexpr int mostColumns = 128;

} // namespace

HistogramChart::HistogramChart(QString bandName, std::shared_ptr<const BandScore> score, ClassList classes,
                               Unseen unseen)
    : bandName_(std::move(bandName)), score_(std::move(score)), classes_(std::move(classes)),
      table_(makeLookupTable(score_->distributions, score_->counts.binning(), unseen)),
      range_(score_->counts.binning().range()) {
    // Each column takes the same number of bins or whole values, or the outline would be a comb.
    const Binning& binning = score_->counts.binning();
    const bool equal = binning.kind() == Binning::Kind::EqualWidth;
    const bool whole = !equal && score_->counts.format.kind != SampleFormat::Kind::Float;
    const double units = equal ? binning.size() : whole ? range_.width() + 1 : mostColumns;
    const double unitsPerColumn = std::ceil(units / mostColumns);
    const int columns = static_cast<int>(std::ceil(units / unitsPerColumn));
    if (whole || range_.width() == 0) {
        range_ = {range_.low - 0.5, range_.high + 0.5};
    }
    range_.high = range_.low + range_.width() * columns * unitsPerColumn / units;
    for (const Distribution& distribution : score_->distributions) {
        std::vector<double>& percents = percents_.emplace_back(columns);
        for (int bin = 0; bin < binning.size(); ++bin) {
            const double place = (binning.centre(bin) - range_.low) / range_.width() * columns;
            percents[place > 0 ? static_cast<int>(std::min<double>(place, columns - 1)) : 0] +=
                100 * distribution.shares[bin];
        }
    }
}

QString HistogramChart::title() const {
    return tr("Class histograms on %1").arg(bandName_);
}

double HistogramChart::columnEdge(int column) const {
    return range_.low + range_.width() * column / static_cast<double>(percents_.front().size());
}

Axes HistogramChart::axesIn(const QRectF& box, const ChartStyle& style) const {
    double highest = 0;
    std::vector<LegendEntry> legend;
    for (std::size_t i = 0; i < percents_.size(); ++i) {
        highest = std::max(highest, std::ranges::max(percents_[i]));
        const LabelClass one = classes_.get(score_->distributions[i].id);
        legend.push_back({toQt(one.name), toQColor(one.colour)});
    }
    return {box,
            style,
            {range_, tr("Stored value, and the class it goes to")},
            {{0, highest * 1.05}, tr("% of class")},
            legend,
            stripHeight + 3};
}

void HistogramChart::draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const {
    const Axes axes = axesIn(box, style);
    axes.draw(painter);
    for (int series = 0; series < std::ssize(percents_); ++series) {
        const std::vector<double>& percents = percents_[series];
        QPolygonF outline{axes.place(range_.low, 0)};
        for (int column = 0; column < std::ssize(percents); ++column) {
            outline << axes.place((columnEdge(column) + columnEdge(column + 1)) / 2, percents[column]);
        }
        outline << axes.place(range_.high, 0);
        QColor colour = toQColor(classes_.get(score_->distributions[series].id).colour);
        painter.setPen(seriesPen(series, colour));
        painter.drawPolyline(outline);
        colour.setAlpha(60);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour);
        painter.drawPolygon(outline);
    }
    const QRectF area = axes.area();
    const int steps = std::max(1, static_cast<int>(2 * area.width()));
    const auto leftOf = [&](int step) { return area.left() + area.width() * step / steps; };
    const auto winnerAt = [&](int step) {
        return table_[score_->counts.binning().binOf(range_.low + range_.width() * (step + 0.5) / steps)];
    };
    for (int first = 0, end = 0; first < steps; first = end) {
        while (end < steps && winnerAt(end) == winnerAt(first)) {
            ++end;
        }
        if (winnerAt(first) != noClass) {
            painter.fillRect(
                QRectF(leftOf(first), area.bottom() + 3, leftOf(end) - leftOf(first), stripHeight),
                toQColor(classes_.get(winnerAt(first)).colour));
        }
    }
}

QString HistogramChart::describe(QPointF point, const QRectF& box, const ChartStyle& style) const {
    const double value = axesIn(box, style).xAt(point);
    if (std::isnan(value) || value < range_.low || value >= range_.high) {
        return {};
    }
    const int columns = static_cast<int>(percents_.front().size());
    const int column =
        std::min(static_cast<int>((value - range_.low) / range_.width() * columns), columns - 1);
    QStringList lines{
        tr("Values %1 to %2").arg(valueText(columnEdge(column)), valueText(columnEdge(column + 1)))};
    for (std::size_t i = 0; i < percents_.size(); ++i) {
        lines << tr("%1: %2%").arg(toQt(classes_.get(score_->distributions[i].id).name),
                                   QLocale().toString(percents_[i][column], 'f', 1));
    }
    const ClassId winner = table_[score_->counts.binning().binOf(value)];
    lines << (winner == noClass ? tr("Goes to no class")
                                : tr("Goes to %1").arg(toQt(classes_.get(winner).name)));
    return lines.join('\n');
}

} // namespace npc::ui
