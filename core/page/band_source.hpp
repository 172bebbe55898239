#pragma once

#include "core/page/image_plane.hpp"
#include "core/page/recipe.hpp"
#include "core/page/warp.hpp"

#include <functional>
#include <span>

namespace npc {

struct Correction;
struct Derivation;

/// In the order in which bands stand.
enum class Origin {
    Own,
    Aligned, ///< From another capture of the same side.
    Back
};

/// Where one band's pixels are stored, and what it is called.
struct BandSource {
    ImagePlanePtr plane;
    int channel = 0;
    std::string name;
    std::optional<double> wavelengthNm;
    bool fromColour = false; ///< One of the R, G, B and L of an image with real colour.

    std::shared_ptr<const Correction> correction{};
    /// Set for a derived band, whose plane and channel are then only those of its first input.
    std::shared_ptr<const Derivation> derivation{};
    std::string reasonToLeaveOut{}; ///< Set where its file holds it, but it is probably no band.
    /// What the check of its alignment has found. The bands of one capture all have the same.
    std::vector<Misalignment> misaligned{};

    static BandSource derived(std::string name, Derivation derivation);

    const Path& file() const { return plane->file; }
    /// In the page's frame.
    cv::Size size() const;
    Origin origin() const;
    /// Whether its values are blends of the stored ones.
    bool isResampled() const;
    bool isReflectance() const;
    bool isComputed() const { return correction || derivation; }
    SampleFormat format() const {
        return isComputed()                       ? SampleFormat::ofDepth(CV_32F)
               : channel == channel::paletteIndex ? plane->stored
                                                  : plane->format();
    }
    /// This band, and the frames that correct it.
    std::vector<BandSource> storedParts() const;

    /// Whether both are the same channel of the same file, however they are corrected.
    bool sameStoredPixelsAs(const BandSource& other) const;
    bool samePixelsAs(const BandSource& other) const;

    /// A correction that does nothing is dropped.
    void changeCorrection(const std::function<void(Correction&)>& change);
};

/// A white target in the picture, by which a band's values become reflectance.
struct WhiteTarget {
    static constexpr double usualReflectance = 0.99;

    cv::Rect box;
    double reflectance = usualReflectance;

    bool operator==(const WhiteTarget&) const = default;
};

struct Correction {
    std::optional<BandSource> flat;
    std::optional<BandSource> dark;
    cv::Point2d shift;                  ///< By which the stored picture lies right of and below the others.
    std::shared_ptr<const Warp> warp{}; ///< In place of a shift.
    Origin origin = Origin::Own;
    std::optional<WhiteTarget> white{};
};

struct Derivation {
    Recipe recipe;
    std::vector<BandSource> inputs; ///< Captured bands of the same page.
};

/// The place in `bands` of the captured band that is stored where `wanted` is.
std::optional<int> indexOfStored(const BandSource& wanted, std::span<const BandSource> bands);

/// The index in `sources` of each input of a derived band.
std::vector<int> inputsOf(const BandSource& derived, std::span<const BandSource> sources);

/// Into wavelength order, then the natural order of the file names; a file's bands keep theirs.
/// Other captures follow, then the back, and derived bands come last.
bool standsBefore(const BandSource& a, const BandSource& b);

/// Numbers the bands whose names an earlier one has taken.
void makeNamesUnique(std::span<BandSource> bands);

/// Whether it can be a flat or a dark frame for a band of `size`. A line scanner's has a few lines, or just
/// one.
bool fitsAsFrame(const ImagePlane& frame, cv::Size size);

} // namespace npc
