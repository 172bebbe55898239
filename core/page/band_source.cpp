#include "core/page/band_source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace npc {

BandSource BandSource::derived(std::string name, Derivation derivation) {
    BandSource band{derivation.inputs.at(0).plane, derivation.inputs[0].channel, std::move(name), {}};
    band.derivation = std::make_shared<const Derivation>(std::move(derivation));
    return band;
}

cv::Size BandSource::size() const {
    return derivation                       ? derivation->inputs.front().size()
           : correction && correction->warp ? correction->warp->page
                                            : plane->size();
}

Origin BandSource::origin() const {
    return correction ? correction->origin : Origin::Own;
}

bool BandSource::isReflectance() const {
    return correction && correction->white;
}

bool BandSource::isResampled() const {
    if (derivation) {
        return std::ranges::any_of(derivation->inputs, &BandSource::isResampled);
    }
    return correction && (correction->warp || correction->shift != cv::Point2d(cv::Point(correction->shift)));
}

std::vector<BandSource> BandSource::storedParts() const {
    std::vector<BandSource> parts{*this};
    for (const auto& frame : correction ? std::vector{correction->flat, correction->dark}
                                        : std::vector<std::optional<BandSource>>()) {
        if (frame) {
            parts.push_back(*frame);
        }
    }
    return parts;
}

bool BandSource::sameStoredPixelsAs(const BandSource& other) const {
    return !derivation && !other.derivation && channel == other.channel &&
           plane->number == other.plane->number &&
           (plane == other.plane || (file() == other.file() && plane->problem == other.plane->problem));
}

bool BandSource::samePixelsAs(const BandSource& other) const {
    if (derivation && other.derivation) {
        return derivation->recipe == other.derivation->recipe &&
               std::ranges::equal(derivation->inputs, other.derivation->inputs, &BandSource::samePixelsAs);
    }
    return sameStoredPixelsAs(other) && correction == other.correction;
}

void BandSource::changeCorrection(const std::function<void(Correction&)>& change) {
    Correction changed = correction ? *correction : Correction();
    change(changed);
    const bool nothing =
        !changed.flat && !changed.dark && changed.shift == cv::Point2d() && !changed.warp && !changed.white;
    correction = nothing ? nullptr : std::make_shared<const Correction>(std::move(changed));
}

std::optional<int> indexOfStored(const BandSource& wanted, std::span<const BandSource> bands) {
    const auto found =
        std::ranges::find_if(bands, [&](const BandSource& one) { return one.sameStoredPixelsAs(wanted); });
    return found == bands.end() ? std::nullopt : std::optional(static_cast<int>(found - bands.begin()));
}

std::vector<int> inputsOf(const BandSource& derived, std::span<const BandSource> sources) {
    std::vector<int> indices;
    for (const BandSource& input : derived.derivation->inputs) {
        indices.push_back(indexOfStored(input, sources).value());
    }
    return indices;
}

bool standsBefore(const BandSource& a, const BandSource& b) {
    if (a.derivation || b.derivation) {
        return !a.derivation;
    }
    if (a.origin() != b.origin()) {
        return a.origin() < b.origin();
    }
    if (a.wavelengthNm != b.wavelengthNm) {
        return a.wavelengthNm.value_or(HUGE_VAL) < b.wavelengthNm.value_or(HUGE_VAL);
    }
    const std::string first = toUtf8(a.file().stem());
    const std::string second = toUtf8(b.file().stem());
    return first != second ? naturalLess(first, second) : naturalLess(toUtf8(a.file()), toUtf8(b.file()));
}

void makeNamesUnique(std::span<BandSource> bands) {
    std::set<std::string> taken;
    for (BandSource& band : bands) {
        const std::string wanted = band.name;
        for (int number = 2; !taken.insert(band.name).second; ++number) {
            band.name = fmt::format("{} ({})", wanted, number);
        }
    }
}

bool fitsAsFrame(const ImagePlane& frame, cv::Size size) {
    const cv::Size own = frame.size();
    return own == size ||
           (own.width == size.width && (!frame.header.empty() || 4 * own.height <= size.height));
}

} // namespace npc
