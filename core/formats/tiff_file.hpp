#pragma once

#include "core/formats/gdal_access.hpp"
#include "core/support/text.hpp"

#include <tiffio.h>

#include <span>
#include <vector>

namespace npc {

/// A TIFF file, positioned on one directory.
class TiffFile {
public:
    /// On the first directory, unless `directoryOffset` names another.
    explicit TiffFile(const Path& file, std::uint64_t directoryOffset = 0);

    TIFF* get() const { return tiff_.get(); }

    template <typename Value>
    Value field(std::uint32_t tag, Value fallback = {}) const {
        TIFFGetField(get(), tag, &fallback);
        return fallback;
    }
    std::string text(std::uint32_t tag) const { return asUtf8(field<const char*>(tag)); }
    /// The values of a tag that libtiff does not know, and so reads with a 32-bit count.
    template <typename Value>
    std::span<const Value> privateArray(std::uint32_t tag) const {
        const TIFFField* info = TIFFFindField(get(), tag, TIFF_ANY);
        std::uint32_t count = 0;
        const Value* values = nullptr;
        if (info != nullptr && TIFFFieldReadCount(info) == TIFF_VARIABLE2 &&
            TIFFDataWidth(TIFFFieldDataType(info)) == sizeof(Value)) {
            TIFFGetField(get(), tag, &count, &values);
        }
        return {values, count};
    }

    std::vector<std::uint64_t> subDirectories() const;
    void refuseIfRaw() const;
    /// GDAL would fill a strip that was never written with zeros.
    void requireAllPixels() const;
    /// Where the pixels start if they are one uncompressed array; otherwise 0.
    std::uint64_t plainArrayOffset() const;
    bool nextDirectory() const;

private:
    Path file_;
    std::uint64_t size_;
    std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff_{nullptr, &TIFFClose};
};

} // namespace npc
