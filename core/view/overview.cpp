#include "core/view/overview.hpp"

#include "core/view/compositor.hpp"
#include "core/view/label_plane.hpp"
#include "core/view/screen_sampling.hpp"

namespace npc {

LabelMap segmentAll(const Segmentation& segmentation, cv::Size page, cv::Rect region, const Job& job) {
    LabelMap found(page);
    const std::vector<int> indices = found.grid().touching(region);
    std::vector<LabelTile> tiles(indices.size());
    parallelFor(static_cast<int>(indices.size()), job,
                [&](int i) { tiles[i] = encodeTile(segmentation(found.grid().rect(indices[i]))); });
    for (std::size_t i = 0; i < indices.size(); ++i) {
        found.setTile(indices[i], tiles[i]);
    }
    return found;
}

cv::Mat overviewOf(const Layers& layers, cv::Rect region, cv::Size box, const ClassList& classes,
                   OverlayMode mode, const LabelMap* found, const LabelMap* labels) {
    const cv::Size size = fittedSize(region.size(), box);
    const Viewport viewport{size,
                            std::max(static_cast<double>(size.width) / region.width,
                                     static_cast<double>(size.height) / region.height),
                            region.tl()};
    Planes planes{{},
                  {},
                  labels != nullptr ? labelPlaneOf(*labels, viewport) : cv::Mat(),
                  pageOnScreen(viewport, layers.front().first->size())};
    sampleLayers(layers, viewport, planes);
    if (found != nullptr) {
        labelPlaneOf(*found, viewport).convertTo(planes.bins, CV_32S);
    }
    OverlayStyle style;
    style.mode = mode;
    Compositor compositor(classes, style);
    compositor.setLookupTable(identityTable());
    return compositor.rgbOf(planes);
}

} // namespace npc
