#include "core/formats/plane_reader.hpp"

#include "core/formats/colour_channels.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/gdal_rows.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <atomic>

namespace npc {
namespace {

using StoredBlock = std::map<int, cv::Mat>;

/// Reads stored rows, and decodes no block twice.
class RowDecoder {
public:
    RowDecoder(const ImagePlane& plane, std::vector<int> channels)
        : plane_(plane), channels_(std::move(channels)),
          source_(plane.decoder ? plane.decoder(plane) : gdalRowsOf(plane)),
          blockHeight_(source_->blockHeight()) {
        if (plane.masked) {
            channels_.push_back(maskChannel);
        }
    }

    /// `buffer` is used again from call to call, since fresh memory costs as much as the reading.
    StoredBlock read(cv::Range rows, cv::Mat& buffer) {
        if (blockHeight_ <= tileSide) {
            decode(rows, buffer);
            return slice(buffer, rows, rows);
        }
        // A tall strip or tile is decoded whole for any of its rows, so keep it for the next call.
        if (rows.end > tallRows_.end) {
            const int blockEnd = (rows.end + blockHeight_ - 1) / blockHeight_ * blockHeight_;
            tallRows_ = {rows.start, std::min(blockEnd, plane_.storedSize.height)};
            tall_.release();
            decode(tallRows_, tall_);
        }
        return slice(tall_, tallRows_, rows);
    }

private:
    /// `stacked` holds the rows `held` of each channel, one channel below the other.
    StoredBlock slice(const cv::Mat& stacked, cv::Range held, cv::Range rows) const {
        StoredBlock block;
        for (int i = 0; i < static_cast<int>(channels_.size()); ++i) {
            block[channels_[i]] = stacked.rowRange(rows + (i * held.size() - held.start));
        }
        return block;
    }

    void decode(cv::Range rows, cv::Mat& stacked) {
        stacked.create(rows.size() * static_cast<int>(channels_.size()), plane_.storedSize.width,
                       plane_.stored.depth());
        source_->read(rows, channels_, stacked);
    }

    const ImagePlane& plane_;
    std::vector<int> channels_;
    std::unique_ptr<RowSource> source_;
    int blockHeight_;
    cv::Mat tall_;
    cv::Range tallRows_{0, 0};
};

/// The stored rows of the strip with this number, cut so that it is whole tiles once upright.
cv::Range stripRows(const ImagePlane& plane, int strip) {
    const TileGrid grid(plane.storedSize);
    const int height = plane.storedSize.height;
    const bool fromBottom = plane.orientation.mirrorY;
    const cv::Rect rect = grid.strip(fromBottom ? grid.rows() - 1 - strip : strip);
    return fromBottom ? cv::Range(height - rect.br().y, height - rect.y) : cv::Range(rect.y, rect.br().y);
}

cv::Mat gainedValues(const ImagePlane& plane, int channel, const cv::Mat& stored) {
    const auto info = std::ranges::find(plane.channels, channel, &ChannelInfo::index);
    const ChannelInfo& scale = info == plane.channels.end() ? ChannelInfo() : *info;
    cv::Mat values;
    stored.convertTo(values, plane.format().depth(), scale.gain, scale.offset);
    return plane.stored.noData ? values.setTo(NAN, stored == *plane.stored.noData) : values;
}

} // namespace

void readPlane(const ImagePlane& plane, const std::vector<int>& channels, const BlockVisitor& visit,
               const Job& job, int threads, Visits visits) {
    RowDecoder decoder(plane, storedChannelsFor(plane, channels));
    const int strips = TileGrid(plane.storedSize).rows();
    std::mutex decoding;
    std::mutex visiting;
    std::atomic<int> next = 0;
    const auto visitNext = [&](cv::Mat& buffer) {
        std::unique_lock lock(decoding);
        const int strip = next++;
        if (strip >= strips) {
            return false;
        }
        job.report(static_cast<double>(strip) / strips);
        const cv::Range rows = stripRows(plane, strip);
        StoredBlock stored = decoder.read(rows, buffer);
        // Taken before the decoder is let go, so that no later strip gets ahead.
        const auto turn =
            visits == Visits::InTurn ? std::unique_lock(visiting) : std::unique_lock<std::mutex>();
        lock.unlock();
        const cv::Mat missing = plane.masked ? cv::Mat(stored[maskChannel] == 0) : cv::Mat();
        std::vector<cv::Mat> values = convertChannels(plane, std::move(stored), channels);
        for (auto channel = channels.begin(); cv::Mat & one : values) {
            if (const int index = *channel++; plane.gained) {
                one = gainedValues(plane, index, one);
            }
            if (plane.masked) {
                one.convertTo(one, plane.format().depth());
                one.setTo(NAN, missing);
            }
            one = plane.orientation.upright(one);
        }
        const cv::Rect area(0, rows.start, plane.storedSize.width, rows.size());
        return visit(plane.orientation.uprightRect(area, plane.storedSize), values);
    };
    const auto work = [&](int) {
        // However one thread ends, the others start no further strip.
        const std::shared_ptr<void> stopOthers(nullptr, [&](void*) { next = strips; });
        for (cv::Mat buffer; visitNext(buffer);) {
        }
    };
    parallelFor(std::min(threads, strips), work, threads);
}

cv::Mat readWholeChannel(const ImagePlane& plane, int channel) {
    cv::Mat whole;
    readPlane(plane, {channel}, [&](cv::Rect area, const std::vector<cv::Mat>& values) {
        whole.create(plane.size(), values[0].type());
        values[0].copyTo(whole(area));
        return true;
    });
    return whole;
}

} // namespace npc
