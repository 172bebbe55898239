#pragma once

#include "core/learn/sites.hpp"
#include "core/raster/band.hpp"

namespace npc {

/// A few weighted sums of the bands, so that the cost of filtering does not grow with their number.
class Channels {
public:
    /// The directions that best part the labelled classes, then those in which their spectra vary most.
    Channels(std::vector<BandPtr> bands, const Sites& labelled, int classCount, const Job& job);

    struct Images {
        std::vector<cv::Mat1f> channels;
        cv::Mat1b hasData; ///< In any band. Only at the levels that the bands store.
    };

    void replaceBands(std::vector<BandPtr> bands) { bands_ = std::move(bands); }

    int count() const { return weights_.rows; }
    /// `area` is in the level's pixels and must touch the page, whose edge is repeated beyond it. The
    /// level need not be one that the bands store.
    Images read(cv::Rect area, int level, Reduction reduction = Reduction::Mean) const;

private:
    std::vector<BandPtr> bands_;
    cv::Mat1f weights_; ///< A row for each channel.
};

/// Leaves out the pixels at which no band has data.
Sites withData(const Sites& sites, const std::vector<BandPtr>& bands);

} // namespace npc
