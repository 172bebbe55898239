#pragma once

#include "core/page/orientation.hpp"
#include "core/raster/sample_format.hpp"
#include "core/support/system.hpp"

#include <memory>

namespace npc {

struct FileFormat;

enum class ColourModel { Channels, MinIsWhite, Palette, Rgb, Cmyk, Lab };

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
    int number = 0;                         ///< Its place among the file's planes.
    std::uint64_t directoryOffset = 0;      ///< For a TIFF page after the first.
    std::uint64_t rawOffset = 0; ///< Set where a TIFF page is one plain array, which needs no decoder.
    bool swapped = false;        ///< That array has its bytes in the wrong order for this machine.
    bool swappedByGdal = false;

    cv::Size storedSize;
    Orientation orientation;
    ColourModel model = ColourModel::Channels;
    SampleFormat stored;
    std::vector<ChannelInfo> channels; ///< Without alpha.
    std::optional<int> alphaIndex;
    std::vector<cv::Vec4b> palette; ///< Red, green, blue, alpha.

    std::string name; ///< Empty unless the file names the plane.
    std::optional<double> pixelsPerInch;
    std::string colourProfile; ///< The bytes of an ICC profile that fits the channels as they are read.
    std::string exportKind;    ///< Empty unless we wrote the file.
    std::string classesJson;
    bool synthetic = false;
    std::vector<std::string> warnings;

    cv::Size size() const { return orientation.uprightSize(storedSize); }
    bool hasColour() const { return model != ColourModel::Channels && model != ColourModel::MinIsWhite; }

    /// The format of what is read, which differs from the stored one behind a palette.
    SampleFormat format() const { return model == ColourModel::Palette ? SampleFormat{} : stored; }
};

using ImagePlanePtr = std::shared_ptr<const ImagePlane>;

} // namespace npc
