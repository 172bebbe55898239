#include "core/analysis/segmenter.hpp"

#include "core/raster/recent_tiles.hpp"

#include <algorithm>

namespace npc {

Segmenter::Segmenter(const BandScore& score, Unseen unseen)
    : mapper_(score.counts.mapper), table_(makeLookupTable(score.distributions, mapper_->binning(), unseen)) {
}

cv::Mat Segmenter::classify(const cv::Mat& values) const {
    cv::Mat ids(values.size(), CV_8U);
    std::vector<int> bins(values.cols);
    const ClassId* table = table_.data();
    for (int y = 0; y < values.rows; ++y) {
        mapper_->map(values.ptr(y), bins);
        std::ranges::transform(bins, ids.ptr<ClassId>(y),
                               [table](int bin) { return bin == BinMapper::invalid ? noClass : table[bin]; });
    }
    return ids;
}

Segmentation segmentByBand(BandPtr band, const BandScore& score, Unseen unseen) {
    return [band = std::move(band), segmenter = Segmenter(score, unseen)](cv::Rect area) {
        return segmenter.classify(band->region(area));
    };
}

Segmentation remembering(Segmentation segmentation, cv::Size page) {
    return [segmentation = std::move(segmentation), grid = TileGrid(page),
            recent = std::make_shared<RecentTiles>(std::size_t{32} << 20)](cv::Rect area) {
        return grid.assemble(area, CV_8U, [&](int index) {
            return recent->get(nullptr, index, [&] { return segmentation(grid.rect(index)).clone(); });
        });
    };
}

Segmentation retouched(Segmentation segmentation, LabelMap retouches) {
    if (retouches.tiles().empty()) {
        return segmentation;
    }
    return [segmentation = std::move(segmentation), retouches = std::move(retouches)](cv::Rect area) {
        cv::Mat ids = retouches.region(area);
        segmentation(area).copyTo(ids, ids == noClass);
        return ids;
    };
}

} // namespace npc
