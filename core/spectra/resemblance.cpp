#include "core/spectra/resemblance.hpp"

#include "core/algebra/spectral_angle.hpp"

namespace npc {

LibraryMatcher::LibraryMatcher(const SpectralLibrary& library, const std::vector<double>& wavelengthsNm) {
    // A band may lie this far outside the library's range.
    constexpr double slackNm = 6;
    const std::vector<double>& known = library.wavelengthsNm;
    const auto isCovered = [&](double nm) {
        return nm >= known.front() - slackNm && nm <= known.back() + slackNm;
    };
    sharedBands_ = static_cast<int>(std::ranges::count_if(wavelengthsNm, isCovered));
    for (const auto& [name, values] : library.entries) {
        Resemblance entry{name, 0, {}};
        for (const double nm : wavelengthsNm) {
            const std::size_t next = std::clamp<std::size_t>(
                std::ranges::lower_bound(known, nm) - known.begin(), 1, known.size() - 1);
            entry.curve.push_back(
                isCovered(nm) ? std::lerp(values[next - 1], values[next],
                                          std::clamp((nm - known[next - 1]) / (known[next] - known[next - 1]),
                                                     0.0, 1.0))
                              : NAN);
        }
        // A spectrum with few values would be close to anything.
        if (4 * std::ranges::count_if(entry.curve, [](double value) { return std::isfinite(value); }) >=
            3 * sharedBands_) {
            entries_.push_back(std::move(entry));
        }
    }
}

std::vector<Resemblance> LibraryMatcher::closestTo(const Spectrum& spectrum, std::size_t count) const {
    std::vector<Resemblance> closest = entries_;
    std::ranges::for_each(closest,
                          [&](Resemblance& entry) { entry.angle = spectralAngle(spectrum, entry.curve); });
    std::erase_if(closest, [](const Resemblance& entry) { return !std::isfinite(entry.angle); });
    std::ranges::stable_sort(closest, {}, &Resemblance::angle);
    closest.resize(std::min(count, closest.size()));
    for (Resemblance& entry : closest) {
        double product = 0;
        double squares = 0;
        for (std::size_t band = 0; band < spectrum.size(); ++band) {
            if (std::isfinite(spectrum[band] + entry.curve[band])) {
                product += spectrum[band] * entry.curve[band];
                squares += entry.curve[band] * entry.curve[band];
            }
        }
        std::ranges::for_each(entry.curve, [&](double& value) { value *= product / squares; });
    }
    return closest;
}

} // namespace npc
