#pragma once

#include "core/page/image_plane.hpp"

namespace npc {

/// Decodes one plane's stored rows. They are asked for from top to bottom, as PNG and JPEG demand.
class RowSource {
public:
    virtual ~RowSource() = default;
    /// So many rows are decoded whole for any one of them.
    virtual int blockHeight() const { return 1; }
    /// `stacked` has the stored depth, and gets those rows of each channel, one channel below the other.
    /// `channels` ascend.
    virtual void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) = 0;
};

/// For ImagePlane::decoder: makes a `Source` from the plane and these arguments.
template <typename Source, typename... Arguments>
auto decodedBy(const Arguments&... arguments) {
    return [=](const ImagePlane& plane) -> std::unique_ptr<RowSource> {
        return std::make_unique<Source>(plane, arguments...);
    };
}

/// Gives the plane so many plain channels.
inline void numberChannels(ImagePlane& plane, std::int64_t count) {
    plane.channels.resize(count);
    for (int index = 0; index < count; ++index) {
        plane.channels[index].index = index;
    }
}

} // namespace npc
