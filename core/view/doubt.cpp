#include "core/view/doubt.hpp"

#include "core/analysis/labelled_values.hpp"
#include "core/analysis/strokes.hpp"
#include "core/view/overlay_style.hpp"

#include <algorithm>

namespace npc {

LookupTable doubtTable(const BandScore& score) {
    LookupTable table(score.counts.binning().size());
    for (std::size_t bin = 0; bin < table.size(); ++bin) {
        double first = 0;
        double second = 0;
        for (const Distribution& one : score.distributions) {
            second = std::max(second, std::min(first, one.shares[bin]));
            first = std::max(first, one.shares[bin]);
        }
        table[bin] = first == 0 ? doubt::unseen : 2 * second >= first ? doubt::closeCall : noClass;
    }
    return table;
}

std::vector<ContradictedStroke> contradictedStrokes(const LabelMap& labels, const Segmentation& segmentation,
                                                    const Job& job) {
    LabelledValues found(labels, CV_8U);
    parallelFor(static_cast<int>(labels.tiles().size()), job, [&](int i) {
        const cv::Rect area = labels.grid().rect(labels.tiles()[i].index);
        found.add(area, segmentation(area));
    });
    const auto [sampling, bounds] = findStrokes(labels);
    std::vector<ContradictedStroke> strokes;
    strokes.reserve(bounds.size());
    for (const Sampling::Stroke& stroke : sampling.strokes) {
        strokes.push_back({bounds[strokes.size()], sampling.classes[stroke.classIndex]});
    }
    const auto* next = found.values().ptr<ClassId>();
    for (const Sampling::Piece& piece : sampling.pieces) {
        ContradictedStroke& stroke = strokes[sampling.patches[piece.patch].stroke];
        stroke.pixels += piece.length;
        stroke.contradicted += std::count_if(next, next + piece.length,
                                             [&](ClassId id) { return id != stroke.id && id != noClass; });
        next += piece.length;
    }
    std::erase_if(strokes, [](const ContradictedStroke& stroke) { return stroke.contradicted == 0; });
    std::ranges::stable_sort(strokes, std::greater{}, [&](const ContradictedStroke& stroke) {
        return static_cast<double>(stroke.contradicted) / static_cast<double>(labels.pixels(stroke.id));
    });
    return strokes;
}

} // namespace npc
