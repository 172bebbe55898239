#pragma once

#include "core/export/json_text.hpp"
#include "core/export/table.hpp"
#include "core/measure/areas.hpp"
#include "core/pipeline/pipeline.hpp"

namespace npc {

/// The area of each class in the page's region, for the window, `npc measure`, reports and books.
struct AreaSheet {
    struct Row {
        LabelClass ofClass;
        ClassArea area;
        double share = 0; ///< Of the region.
    };

    std::vector<Row> rows; ///< In the order of the ids.
    std::optional<double> pixelsPerInch;
    std::optional<double> squareMillimetresPerPixel;
    std::string scale; ///< Where it came from.

    /// `found` is the pipeline's segmentation, if the caller has a quicker way to it.
    explicit AreaSheet(Pipeline& pipeline, const Segmentation& found = {});

    /// With a unit that suits its size, such as "12.3 cm²".
    std::string areaText(double pixels) const;
    std::string rangeText(const ClassArea& area) const;
    /// For people, and for programs.
    Table readableTable() const;
    Table table() const;
    Json record() const;
    static std::string explanation();
};

} // namespace npc
