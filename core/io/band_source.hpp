#pragma once

#include "core/io/image_plane.hpp"

#include <span>

namespace npc {

/// Where one band's pixels are stored, and what it is called.
struct BandSource {
    ImagePlanePtr plane;
    int channel = 0;
    std::string name;
    std::optional<double> wavelengthNm;
    bool fromColour = false; ///< One of the R, G, B and L of an image with real colour.

    const Path& file() const { return plane->file; }
    cv::Size size() const { return plane->size(); }
    SampleFormat format() const { return plane->format(); }
    bool samePixelsAs(const BandSource& other) const {
        return channel == other.channel && plane->number == other.plane->number && file() == other.file() &&
               plane->problem == other.plane->problem;
    }
};

/// The bands of one file, in its own order. Wavelengths come from its metadata only.
std::vector<BandSource> bandsOfFile(const Path& file);

/// Into wavelength order, then the natural order of the file names; a file's bands keep theirs.
bool standsBefore(const BandSource& a, const BandSource& b);

/// Numbers the bands whose names an earlier one has taken.
void makeNamesUnique(std::span<BandSource> bands);

} // namespace npc
