#pragma once

#include "core/page/orientation.hpp"
#include "core/raster/sample_format.hpp"
#include "core/support/system.hpp"

#include <cmath>
#include <functional>
#include <memory>
#include <mutex>
#include <set>

namespace npc {

struct FileFormat;
class RowSource;

enum class ColourModel { Channels, MinIsWhite, Palette, Rgb, Cmyk, Lab, YCbCr };

/// Channels are numbered from 0; in a colour image the first three are red, green and blue,
/// however it is stored. These are the others that can be asked for.
namespace channel {
constexpr int luma = -1;
constexpr int alpha = -2;
constexpr int paletteIndex = -3;
} // namespace channel

/// The metadata keys in the images that we write.
namespace tag {
constexpr const char* exportKind = "NPC_EXPORT";
constexpr const char* classes = "NPC_CLASSES";
constexpr const char* synthetic = "NPC_SYNTHETIC";
} // namespace tag

struct ChannelInfo {
    int index = 0;
    std::string name; ///< Empty unless the file names it.
    std::optional<double> wavelengthNm;
    bool bad = false; ///< The file marks it so.
    /// What the file says that a stored value is to be multiplied by, and then raised by.
    double gain = 1;
    double offset = 0;
};

/// What a decoder had to say while it read the pixels. Safe on any thread.
class DecoderRemarks {
public:
    void add(const std::string& remark) {
        constexpr std::size_t most = 5;
        const std::scoped_lock lock(mutex_);
        if (remarks_.size() < most) {
            remarks_.insert(remark);
        }
    }
    std::set<std::string> all() const {
        const std::scoped_lock lock(mutex_);
        return remarks_;
    }

private:
    mutable std::mutex mutex_;
    std::set<std::string> remarks_;
};

/// One picture in a file: the only one, or one page of a multi-page TIFF. It holds no pixels.
struct ImagePlane {
    Path file;
    Path header; ///< For ENVI.
    FileStamp stamp;
    FileStamp headerStamp;
    /// Set on a stand-in for a project's band that cannot be had, and says why.
    std::string problem;
    const FileFormat* fileFormat = nullptr; ///< An entry of the table of formats.
    int number = 0; ///< What a project knows it by: its place among the file's planes, or which reading of an
                    ///< array it is.
    std::uint64_t directoryOffset = 0; ///< For a TIFF page after the first.
    std::uint64_t rawOffset = 0;       ///< Set where a TIFF page is one plain array, which needs no decoder.
    bool swapped = false;              ///< That array has its bytes in the wrong order for this machine.
    bool swappedByGdal = false;
    bool taggedAsPage = false; ///< A TIFF calls it one page of a document.
    /// Set where GDAL does not read the pixels.
    std::function<std::unique_ptr<RowSource>(const ImagePlane&)> decoder;
    bool readDifferentlyBefore =
        false; ///< Releases that wrote projects of version 1 got other values from it.

    cv::Size storedSize;
    Orientation orientation;
    ColourModel model = ColourModel::Channels;
    SampleFormat stored;
    std::vector<ChannelInfo> channels; ///< Without alpha.
    std::optional<int> alphaIndex;
    std::optional<double> alphaWavelengthNm;
    std::vector<cv::Vec4b> palette;   ///< Red, green, blue, alpha.
    bool paletteIsForDisplay = false; ///< The indices are the measurements.
    bool masked = false;              ///< A mask beside the pixels says which have data.
    bool gained = false;              ///< Values are read through their channels' gains.
    std::string array;                ///< Which of its file's arrays it is, and the order of that one's axes.
    std::string axes;

    std::string name;                    ///< Empty unless the file names the plane.
    std::optional<double> pixelsPerInch; ///< Across, once upright.
    double pixelAspect = 1;              ///< The resolution down, over that across.
    bool isFromCamera = false; ///< And not from a scanner, so its resolution says nothing of the leaf.
    std::string colourProfile; ///< The bytes of an ICC profile that fits the channels as they are read.
    std::string exportKind;    ///< Empty unless we wrote the file.
    std::string classesJson;
    bool synthetic = false;
    std::vector<std::string> warnings;
    std::shared_ptr<DecoderRemarks> remarks = std::make_shared<DecoderRemarks>();

    cv::Size size() const { return orientation.uprightSize(storedSize); }
    bool hasColour() const { return model != ColourModel::Channels && model != ColourModel::MinIsWhite; }

    /// The format of what is read, which differs from the stored one behind a palette.
    SampleFormat format() const {
        return model == ColourModel::Palette ? SampleFormat{}
               : masked || gained            ? SampleFormat::ofDepth(std::max(stored.depth(), CV_32F))
                                             : stored;
    }
    /// Of the pixels as they are stored, in pixels an inch. `orientation` must be known.
    void setResolution(double across, double down) {
        if (std::isnormal(across) && across > 0) {
            down = std::isnormal(down) && down > 0 ? down : across;
            pixelsPerInch = orientation.transpose ? down : across;
            pixelAspect = orientation.transpose ? across / down : down / across;
        }
    }
};

using ImagePlanePtr = std::shared_ptr<const ImagePlane>;

} // namespace npc
