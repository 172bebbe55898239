#include "ui/charts/band_charts.hpp"

#include "core/pipeline/spectra_sheet.hpp"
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

std::shared_ptr<const Chart> spectraChart(const SpectraSheet& sheet,
                                          const std::vector<std::optional<double>>& underPointer,
                                          std::optional<int> focused) {
    const BandAxis along(sheet.sources);
    std::vector<LineChart::Series> series;
    ValueRange range{0, 0};
    const auto add = [&](const QString& name, const QColor& colour, const ClassSpectrum& spectrum) {
        series.push_back(along.series(name, colour, [&](int band) -> std::optional<LineChart::Value> {
            if (!std::isfinite(spectrum.mean[band])) {
                return std::nullopt;
            }
            range = {std::min(range.low, spectrum.mean[band]),
                     std::max(range.high, 1.15 * spectrum.mean[band])};
            const bool hasInterval = !spectrum.low.empty() && std::isfinite(spectrum.low[band]);
            return LineChart::Value{spectrum.mean[band],
                                    hasInterval
                                        ? std::optional(ValueRange{spectrum.low[band], spectrum.high[band]})
                                        : std::nullopt};
        }));
    };
    constexpr std::array<QRgb, 5> furtherColours{0xcc79a7, 0x999999, 0xd55e00, 0x0072b2, 0xb8a800};
    std::size_t further = 0;
    const bool showsOne = focused && !sheet.curves.at(*focused).resembles.empty();
    for (const SpectraSheet::Curve& curve :
         showsOne ? std::span(sheet.curves).subspan(*focused, 1) : std::span(sheet.curves)) {
        add(toQt(curve.name),
            curve.colour ? toQColor(*curve.colour)
                         : QColor(furtherColours[further++ % furtherColours.size()]),
            curve.spectrum);
        for (const Resemblance& like : showsOne ? curve.resembles : std::vector<Resemblance>()) {
            add(toQt(like.name), QColor(furtherColours[further++ % furtherColours.size()]),
                {.mean = like.curve});
        }
    }
    // The pointer's values do not change the axis, so that it holds still.
    series.push_back(along.series(BandAxis::tr("Pointer"), {}, [&](int band) {
        return plain(sheet.bands[band] < std::ssize(underPointer) ? underPointer[sheet.bands[band]]
                                                                  : std::nullopt);
    }));
    dropEmpty(series);
    if (series.empty() || range.width() <= 0) {
        return nullptr;
    }
    return std::make_shared<LineChart>(
        BandAxis::tr("Mean spectra, with their 95% intervals"), along.axis,
        Axes::Axis{range, sheet.isReflectance ? BandAxis::tr("Reflectance") : BandAxis::tr("Stored value")},
        along.positions, series);
}

} // namespace npc::ui
