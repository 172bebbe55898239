#pragma once

#include "core/formats/row_source.hpp"

namespace npc {

/// Where the samples of an uncompressed cube lie among some bytes.
struct ArrayLayout {
    SampleFormat::Kind kind = SampleFormat::Kind::Unsigned;
    int sampleBytes = 1;
    bool bigEndian = false;
    std::uint64_t offset = 0;
    // In bytes, from one sample to the next.
    std::uint64_t across = 0;
    std::uint64_t down = 0;
    std::uint64_t betweenChannels = 0;

    SampleFormat format() const { return {kind, 8 * sampleBytes, {}}; }
    /// One past the last sample.
    std::uint64_t endOf(cv::Size size, std::size_t channels) const {
        return offset + (size.width - 1) * across + (size.height - 1) * down +
               (channels - 1) * betweenChannels + sampleBytes;
    }
};

using ByteReader = std::function<void(std::uint64_t offset, void* data, std::size_t size)>;

/// Does what RowSource::read does, in few and long reads whatever the order of the axes.
void readArray(const ArrayLayout& layout, const ByteReader& bytes, cv::Range rows,
               const std::vector<int>& channels, cv::Mat& stacked);

/// Lets the plane be read from its file by `layout`. `gzipped` where the whole file is compressed.
void readAsArray(ImagePlane& plane, const ArrayLayout& layout, bool gzipped = false);
/// Throws for bytes past the end.
ByteReader bytesOfFile(const Path& file, bool gzipped);
/// `slab` must outlive the reader, and hold every byte that is asked for.
ByteReader bytesIn(const std::vector<std::uint8_t>& slab);

} // namespace npc
