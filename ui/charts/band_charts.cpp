#include "ui/charts/band_charts.hpp"

#include "core/support/translation.hpp"
#include "ui/charts/line_chart.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {
namespace {

class BandAxis {
    Q_DECLARE_TR_FUNCTIONS(BandAxis)

public:
    explicit BandAxis(std::span<const BandSource> all) {
        const auto withWavelength = std::ranges::count_if(
            all, [](const BandSource& band) { return band.wavelengthNm && band.origin() == Origin::Own; });
        const bool byWavelength = withWavelength >= 2;
        for (int index = 0; index < std::ssize(all); ++index) {
            if (byWavelength && all[index].wavelengthNm && all[index].origin() == Origin::Own) {
                positions.push_back(
                    {*all[index].wavelengthNm, wavelengthText(all[index]) + ", " + toQt(all[index].name)});
                bands.push_back(index);
            } else if (!byWavelength) {
                positions.push_back({static_cast<double>(bands.size()), toQt(all[index].name)});
                axis.names << positions.back().name;
                bands.push_back(index);
            }
        }
        const double margin = byWavelength ? (positions.back().x - positions.front().x) / 30 : 0.4;
        axis.range = {positions.front().x - margin, positions.back().x + margin};
        const auto without = std::ssize(all) - withWavelength;
        axis.title = !byWavelength ? tr("Band")
                     : without > 0 ? toQt(counted(without, "Wavelength (nm); {} other band is not shown",
                                                  "Wavelength (nm); {} other bands are not shown"))
                                   : tr("Wavelength (nm)");
    }

    LineChart::Series series(const QString& name, const QColor& colour,
                             const std::function<std::optional<LineChart::Value>(int band)>& valueOf) const {
        LineChart::Series made{name, colour};
        std::ranges::transform(bands, std::back_inserter(made.values), valueOf);
        return made;
    }

    Axes::Axis axis;
    std::vector<LineChart::Position> positions;
    std::vector<int> bands;
};

std::optional<LineChart::Value> plain(std::optional<double> value) {
    return value ? std::optional(LineChart::Value{*value}) : std::nullopt;
}

void dropEmpty(std::vector<LineChart::Series>& series) {
    std::erase_if(series, [](const LineChart::Series& one) {
        return std::ranges::none_of(one.values, [](const auto& value) { return value.has_value(); });
    });
}

} // namespace

std::shared_ptr<const Chart> npcChart(const Analysis& analysis, std::span<const BandSource> bands) {
    if (!analysis.bestBand()) {
        return nullptr;
    }
    const BandAxis along(bands);
    std::vector series{
        along.series(BandAxis::tr("NPC"), {},
                     [&](int band) {
                         return plain(analysis.scores[band] ? analysis.scores[band]->npc : std::nullopt);
                     }),
        along.series(BandAxis::tr("Held out, 95%"), {},
                     [&](int band) {
                         const HeldOut* one = analysis.heldOut(band);
                         return one != nullptr ? std::optional(LineChart::Value{
                                                     one->npc, ValueRange{one->low, one->high}})
                                               : std::nullopt;
                     }),
        along.series(BandAxis::tr("Chance"), Qt::gray, [&](int band) {
            return plain(analysis.heldOut(band) != nullptr ? std::optional(analysis.heldOut(band)->chance)
                                                           : std::nullopt);
        })};
    dropEmpty(series);
    return std::make_shared<LineChart>(
        along.axis.names.isEmpty() ? BandAxis::tr("NPC by wavelength") : BandAxis::tr("NPC by band"),
        along.axis, Axes::Axis{{0, 1}, BandAxis::tr("NPC")}, along.positions, series);
}

std::shared_ptr<const Chart> spectraChart(const Analysis& analysis, std::span<const BandSource> bands,
                                          const ClassList& classes,
                                          const std::vector<std::optional<double>>& underPointer) {
    const BandAxis along(bands);
    std::vector<LineChart::Series> series;
    for (const LabelClass& one : classes) {
        series.push_back(along.series(
            toQt(one.name), toQColor(one.colour), [&](int band) -> std::optional<LineChart::Value> {
                for (const ClassSpread& spread : analysis.statistics.empty()
                                                     ? std::span<const ClassSpread>()
                                                     : analysis.statistics[band].spreads) {
                    if (spread.id == one.id) {
                        return LineChart::Value{spread.mean, ValueRange{spread.mean - spread.deviation,
                                                                        spread.mean + spread.deviation}};
                    }
                }
                return std::nullopt;
            }));
    }
    series.push_back(along.series(BandAxis::tr("Pointer"), {}, [&](int band) {
        return plain(band < std::ssize(underPointer) ? underPointer[band] : std::nullopt);
    }));
    dropEmpty(series);
    // The bands' own range, so that the axis holds still while the pointer moves.
    std::optional<ValueRange> range;
    for (const int band : along.bands) {
        if (const auto& score = analysis.scores[band]) {
            const ValueRange own = score->counts.summary.usefulRange();
            range = ValueRange{std::min(own.low, range.value_or(own).low),
                               std::max(own.high, range.value_or(own).high)};
        }
    }
    if (series.empty() || !range) {
        return nullptr;
    }
    return std::make_shared<LineChart>(BandAxis::tr("Mean spectra, with one standard deviation"), along.axis,
                                       Axes::Axis{*range, BandAxis::tr("Stored value")}, along.positions,
                                       series);
}

} // namespace npc::ui
