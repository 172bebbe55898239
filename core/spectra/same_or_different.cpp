#include "core/spectra/same_or_different.hpp"

#include "core/algebra/spectral_angle.hpp"
#include "core/contrast/student.hpp"

namespace npc {
namespace {

struct VerdictParameters {
    double leastAngle = 1; ///< In degrees. Uneven light causes as much.
    double spreads = 2;
    double leastLight = 0.01; ///< Of the ground's, for an absorbance.
};
constexpr VerdictParameters judging;

/// A stroke's value in one band, from its own light and its ground's.
using SpectrumShape = double (*)(double light, double ground);

double asMeasured(double light, double /*ground*/) {
    return light;
}
/// Its shape stays when ink covers less of a pixel.
double asLostLight(double light, double ground) {
    return ground - light;
}
/// Its shape stays when a layer of ink is thinner (Beer and Lambert).
double asAbsorbance(double light, double ground) {
    return ground > 0 ? -std::log(std::max(light / ground, judging.leastLight)) : NAN;
}

struct Cluster {
    Spectrum centre;
    double variance = 0; ///< Of the strokes' angles from the centre, in square degrees.
    double count = 0;

    Cluster(const ClassSpectrum& one, SpectrumShape shape) : count(static_cast<double>(one.strokes.size())) {
        std::vector<Spectrum> directions;
        for (const auto& [values, ground] : one.strokes) {
            Spectrum& direction = directions.emplace_back(values.size());
            std::ranges::transform(values, ground, direction.begin(), shape);
            double length = 0;
            std::ranges::for_each(direction,
                                  [&](double value) { length += std::isfinite(value) ? value * value : 0; });
            std::ranges::for_each(direction, [&](double& value) { value /= std::sqrt(length); });
        }
        centre = meanSpectrumOf(directions);
        for (const Spectrum& direction : directions) {
            const double angle = spectralAngle(direction, centre);
            variance += std::isfinite(angle) ? angle * angle / std::max(1.0, count - 1) : 0;
        }
    }
};

double spreadOf(const Cluster& a, const Cluster& b) {
    return std::sqrt((a.variance + b.variance) / 2);
}

/// Empty where the shape cannot be worked out.
std::optional<bool> differ(const Cluster& a, const Cluster& b) {
    const double angle = spectralAngle(a.centre, b.centre);
    // Welch's test. Taking all the variance to lie along the difference errs on the safe side.
    const double ofA = a.variance / a.count + 1e-12;
    const double ofB = b.variance / b.count + 1e-12;
    const double freedom =
        (ofA + ofB) * (ofA + ofB) / (ofA * ofA / (a.count - 1) + ofB * ofB / (b.count - 1));
    return std::isfinite(angle)
               ? std::optional(angle > std::max({judging.leastAngle, judging.spreads * spreadOf(a, b),
                                                 studentT(freedom) * std::sqrt(ofA + ofB)}))
               : std::nullopt;
}

} // namespace

SpectrumPair compareSpectra(const ClassSpectrum& first, const ClassSpectrum& second) {
    const auto differAs = [&](SpectrumShape shape) { return differ({first, shape}, {second, shape}); };
    SpectrumPair pair{{first.id, second.id},
                      spectralAngle(first.mean, second.mean),
                      spreadOf({first, asMeasured}, {second, asMeasured}),
                      Verdict::TooFewStrokes};
    if (std::min(first.strokes.size(), second.strokes.size()) >= SpectrumPair::fewestStrokes) {
        const bool beyondThickness =
            !first.isWriting || !second.isWriting ||
            (differAs(asLostLight).value_or(true) && differAs(asAbsorbance).value_or(true));
        pair.verdict = differAs(asMeasured).value_or(false) && beyondThickness ? Verdict::Different
                                                                               : Verdict::NoDifferenceFound;
    }
    return pair;
}

} // namespace npc
