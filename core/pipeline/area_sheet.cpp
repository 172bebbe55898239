#include "core/pipeline/area_sheet.hpp"

#include "core/support/translation.hpp"

namespace npc {
namespace {

/// Three significant digits, without an exponent.
std::string roundedText(double value, double sizeOf) {
    const int decimals =
        std::clamp(2 - static_cast<int>(std::floor(std::log10(std::max(sizeOf, 1e-4)))), 0, 4);
    return decimals == 0 ? withThousands(std::llround(value)) : fmt::format("{:.{}f}", value, decimals);
}

/// The name of a unit for an area of so many pixels, and the size of a pixel in it.
std::pair<std::string, double> unitFor(double pixels, std::optional<double> squareMillimetres) {
    return !squareMillimetres                  ? std::pair(translated("pixels"), 1.0)
           : pixels * *squareMillimetres < 100 ? std::pair(translated("mm²"), *squareMillimetres)
                                               : std::pair(translated("cm²"), *squareMillimetres / 100);
}

} // namespace

AreaSheet::AreaSheet(Pipeline& pipeline, const Segmentation& found) {
    const PageSource& page = pipeline.page().source;
    const Rule& rule = pipeline.rule();
    AreaDoubt doubt{rule.forest ? rule.forest->penWidth : pipeline.method().penWidth,
                    {},
                    rule.forest ? rule.forest->level : 0};
    if (!rule.fixed) {
        doubt.calls =
            rule.calls(pipeline.bands(pipeline.ruleInputs()), pipeline.method().region, doubt.level);
    }
    auto areas = measureAreas(found ? found : pipeline.segmentation(), pipeline.region(), doubt,
                              pipeline.jobFor("Measuring"));
    std::ranges::for_each(rule.classes, [&](ClassId id) { areas.try_emplace(id); });
    for (const auto& [id, area] : areas) {
        rows.push_back(
            {pipeline.page().labelling.classes.get(id), area,
             static_cast<double>(area.pixels) / static_cast<double>(pixelCount(pipeline.region().size()))});
    }
    pixelsPerInch = page.hasScale() ? page.pixelsPerInch() : std::nullopt;
    squareMillimetresPerPixel = page.squareMillimetresOf(1);
    scale = page.scaleText();
}

std::string AreaSheet::areaText(double pixels) const {
    const auto [unit, size] = unitFor(pixels, squareMillimetresPerPixel);
    return roundedText(pixels * size, squareMillimetresPerPixel ? pixels * size : 100) + " " + unit;
}

std::string AreaSheet::rangeText(const ClassArea& area) const {
    const auto pixels = static_cast<double>(area.pixels);
    const double size = unitFor(pixels, squareMillimetresPerPixel).second;
    const double usual = squareMillimetresPerPixel ? pixels * size : 100;
    return formatted("{} to {}", roundedText(area.range.low * size, usual),
                     roundedText(area.range.high * size, usual));
}

Table AreaSheet::readableTable() const {
    Table readable{{translated("Class"), translated("Area"), translated("Range"), translated("Share"),
                    translated("Spots")},
                   {}};
    for (const auto& [ofClass, area, share] : rows) {
        readable.rows.push_back({ofClass.name, areaText(static_cast<double>(area.pixels)), rangeText(area),
                                 formatted("{:.1f}%", 100 * share), withThousands(area.spots)});
    }
    return readable;
}

Table AreaSheet::table() const {
    Table all{{"id", "name", "pixels", "share", "spots", "area_mm2", "low_mm2", "high_mm2", "low_pixels",
               "high_pixels"},
              {}};
    const auto inMillimetres = [this](double pixels) {
        return squareMillimetresPerPixel ? std::optional(pixels * *squareMillimetresPerPixel) : std::nullopt;
    };
    for (const auto& [ofClass, area, share] : rows) {
        const auto pixels = static_cast<double>(area.pixels);
        all.rows.push_back({static_cast<double>(ofClass.id), ofClass.name, pixels, share,
                            static_cast<double>(area.spots), inMillimetres(pixels),
                            inMillimetres(area.range.low), inMillimetres(area.range.high),
                            std::round(area.range.low), std::round(area.range.high)});
    }
    return all;
}

Json AreaSheet::record() const {
    Json all{{"ppi", plainNumber(pixelsPerInch)}, {"scale", scale}, {"classes", Json::array()}};
    const Table figures = table();
    for (const std::vector<Cell>& row : figures.rows) {
        Json& one = all["classes"].emplace_back(Json::object());
        for (std::size_t column = 0; column < row.size(); ++column) {
            one[figures.header[column]] = row[column].index() == 0 ? Json(std::get<0>(row[column]))
                                                                   : plainNumber(std::get<1>(row[column]));
        }
    }
    return all;
}

std::string AreaSheet::explanation() {
    return translated("The range allows for outlines that lie a little further in or out, and for pixels "
                      "that could belong to another class. It does not allow for a part that is wrongly "
                      "classed, or for an error in the scale.");
}

} // namespace npc
