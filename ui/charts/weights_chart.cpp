#include "ui/charts/weights_chart.hpp"

#include "ui/support/qt_text.hpp"

#include <QCoreApplication>
#include <QLocale>
#include <QPainter>

#include <cmath>

namespace npc::ui {
namespace {

class WeightsChart : public Chart {
    Q_DECLARE_TR_FUNCTIONS(WeightsChart)

public:
    WeightsChart(const Derivation& mix, QString title)
        : title_(std::move(title)), weights_(mix.recipe.weights) {
        for (const BandSource& input : mix.inputs) {
            names_ << (input.wavelengthNm && !input.fromColour ? wavelengthText(input) : toQt(input.name));
        }
    }

    QString title() const override { return tr("Weights of the bands in “%1”").arg(title_); }

    void draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const override {
        const Axes axes = axesIn(box, style);
        axes.draw(painter);
        for (int index = 0; index < names_.size(); ++index) {
            painter.fillRect(
                QRectF(axes.place(index - 0.4, 0), axes.place(index + 0.4, weights_[index])).normalized(),
                weights_[index] > 0 ? style.accent : style.muted);
        }
    }

    QString describe(QPointF point, const QRectF& box, const ChartStyle& style) const override {
        const long index = std::lround(axesIn(box, style).xAt(point));
        return index < 0 || index >= names_.size()
                   ? QString()
                   : tr("%1: %2").arg(names_[index], QLocale().toString(weights_[index], 'f', 3));
    }

private:
    Axes axesIn(const QRectF& box, const ChartStyle& style) const {
        const auto [low, high] = std::ranges::minmax(weights_);
        return {box,
                style,
                {{-0.6, static_cast<double>(names_.size()) - 0.4}, tr("Band"), names_},
                {{1.05 * std::min(0.0, low), 1.05 * std::max(0.0, high)}, tr("Weight")}};
    }

    QString title_;
    std::vector<double> weights_;
    QStringList names_;
};

} // namespace

std::shared_ptr<const Chart> weightsChart(const BandSource& band, const QString& title) {
    return band.derivation && !band.derivation->recipe.weights.empty() &&
                   band.derivation->recipe.kind != DerivedKind::Angle
               ? std::make_shared<WeightsChart>(*band.derivation, title)
               : nullptr;
}

} // namespace npc::ui
