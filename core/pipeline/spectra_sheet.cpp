#include "core/pipeline/spectra_sheet.hpp"

#include "core/learn/stroke_analysis.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"

namespace npc {
namespace {

std::optional<double> ifFinite(double value) {
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Writing that stands out from a painted ground is known from the strokes. Of other classes the spectra
/// decide.
std::vector<ClassSpectrum> spectraOfClasses(Pipeline& pipeline, const std::vector<BandPtr>& bands) {
    const LabelMap labels = pipeline.page().labelling.labels.within(pipeline.region());
    ClassKinds kinds = pipeline.method().classKinds;
    std::optional<double> pen = pipeline.method().penWidth;
    if (labels.classes().size() >= 2) {
        const StrokeAnalysis strokes = analyseStrokes(pipeline.stack(), labels, pipeline.method(),
                                                      pipeline.jobFor("Measuring").silent());
        pen = pen ? pen : strokes.penWidth();
        for (const Writing& writing : strokes.writing) {
            kinds.try_emplace(strokes.classes[writing.classIndex], ClassKind::Writing);
        }
    }
    return labels.tiles().empty() ? std::vector<ClassSpectrum>()
                                  : classSpectraOf(bands, labels, kinds, pen, pipeline.jobFor("Measuring"));
}

void addResemblances(SpectraSheet& sheet, const SpectralLibrary& library) {
    constexpr int fewestBands = 4;
    constexpr std::size_t listed = 5;
    std::vector<double> wavelengths;
    std::ranges::transform(sheet.sources, std::back_inserter(wavelengths),
                           [](const BandSource& band) { return band.wavelengthNm.value_or(NAN); });
    const LibraryMatcher matcher(library, wavelengths);
    std::ranges::copy(library.warnings, std::back_inserter(sheet.warnings));
    if (!sheet.isReflectance) {
        sheet.warnings.emplace_back(translated(
            "the library is not used, because the bands are not reflectance; mark the white target first"));
    } else if (matcher.sharedBands() < fewestBands) {
        sheet.warnings.push_back(formatted("the library is not used, because it needs {} bands with a "
                                           "wavelength from {:.0f} to {:.0f} nm, and the page has {}",
                                           fewestBands, library.wavelengthsNm.front(),
                                           library.wavelengthsNm.back(), matcher.sharedBands()));
    } else {
        if (matcher.sharedBands() < std::ssize(wavelengths)) {
            sheet.warnings.push_back(
                formatted("only {} of the {} bands lie in the library's range, and are compared with it",
                          matcher.sharedBands(), wavelengths.size()));
        }
        for (SpectraSheet::Curve& curve : sheet.curves) {
            curve.resembles = matcher.closestTo(curve.spectrum.mean, listed);
        }
    }
}

} // namespace

SpectraSheet::SpectraSheet(Pipeline& pipeline, const std::vector<cv::Point>& pins,
                           const SpectralLibrary* library)
    : bands(pipeline.page().mixable()) {
    const Page& page = pipeline.page();
    const std::vector<BandPtr> pixels = pipeline.bands(bands);
    std::ranges::transform(bands, std::back_inserter(sources),
                           [&](int index) { return page.source.bands[index]; });
    isReflectance = std::ranges::all_of(sources, &BandSource::isReflectance);
    for (ClassSpectrum& spectrum : spectraOfClasses(pipeline, pixels)) {
        const LabelClass one = page.labelling.classes.get(spectrum.id);
        curves.push_back({one.name, one.colour, {}, std::move(spectrum)});
    }
    for (std::size_t first = 0; first < curves.size(); ++first) {
        for (std::size_t second = first + 1; second < curves.size(); ++second) {
            pairs.push_back(compareSpectra(curves[first].spectrum, curves[second].spectrum));
        }
    }
    for (const cv::Point pin : pins) {
        curves.push_back({formatted("x {}, y {}", pin.x, pin.y), {}, pin, {.mean = spectrumAt(pixels, pin)}});
    }
    for (Curve& curve : curves) {
        curve.lab = labColourOf(page.source, [&](int band) {
            return curve.spectrum.mean.at(std::ranges::find(bands, band) - bands.begin());
        });
    }
    if (bands.size() < 4) {
        warnings.push_back(
            counted(std::ssize(bands),
                    "a page of {} band has no spectrum, so no difference between inks can be found",
                    "with only {} bands, different inks often have spectra of the same shape"));
    }
    if (library != nullptr) {
        addResemblances(*this, *library);
    }
    pipeline.warn(warnings);
}

std::string SpectraSheet::textOf(const SpectrumPair& pair) const {
    const auto nameOf = [&](ClassId id) {
        return std::ranges::find(curves, id, [](const Curve& curve) { return curve.spectrum.id; })->name;
    };
    const std::string first = nameOf(pair.classes.first);
    const std::string second = nameOf(pair.classes.second);
    if (pair.verdict == Verdict::TooFewStrokes) {
        return formatted("{} and {}: too few strokes. Paint at least {} of each, away from each other.",
                         first, second, SpectrumPair::fewestStrokes);
    }
    const std::string angles =
        std::isfinite(pair.angle)
            ? " " +
                  formatted("Their spectra are {:.1f}° apart, and the strokes of one class vary by {:.1f}°.",
                            pair.angle, pair.spread)
            : "";
    return pair.verdict == Verdict::Different
               ? formatted("{} and {} are different.", first, second) + angles
               : formatted("{} and {}: no difference found.", first, second) + angles + " " +
                     translated("This does not show that they are the same.");
}

std::string SpectraSheet::caution() {
    return translated("A resemblance is no identification. Many materials look alike at these wavelengths.");
}

Table SpectraSheet::table() const {
    Table all{{"band", "wavelength_nm"}, {}};
    for (const BandSource& band : sources) {
        all.rows.push_back({band.name, band.wavelengthNm});
    }
    const auto add = [&](const std::string& heading, const Spectrum& values) {
        all.header.push_back(heading);
        for (std::size_t band = 0; band < all.rows.size(); ++band) {
            all.rows[band].emplace_back(band < values.size() ? ifFinite(values[band]) : std::nullopt);
        }
    };
    for (const Curve& curve : curves) {
        add(curve.name, curve.spectrum.mean);
        if (!curve.pin) {
            add(curve.name + " low", curve.spectrum.low);
            add(curve.name + " high", curve.spectrum.high);
        }
    }
    return all;
}

Json SpectraSheet::record() const {
    Json all{{"bands", Json::array()},   {"wavelengths_nm", Json::array()}, {"reflectance", isReflectance},
             {"classes", Json::array()}, {"pins", Json::array()},           {"pairs", Json::array()}};
    for (const BandSource& band : sources) {
        all["bands"].push_back(band.name);
        all["wavelengths_nm"].push_back(plainNumber(band.wavelengthNm));
    }
    const auto listOf = [&](Spectrum values) {
        values.resize(bands.size(), NAN);
        return Json(values);
    };
    for (const auto& [name, colour, pin, spectrum, resembles, lab] : curves) {
        Json one = pin ? Json{{"x", pin->x}, {"y", pin->y}, {"mean", spectrum.mean}}
                       : Json{{"id", spectrum.id},
                              {"name", name},
                              {"mean", spectrum.mean},
                              {"low", listOf(spectrum.low)},
                              {"high", listOf(spectrum.high)},
                              {"strokes", spectrum.strokes.size()},
                              {"writing", spectrum.isWriting}};
        one["lab"] = lab ? Json(lab->val) : Json();
        one["resembles"] = Json::array();
        for (const Resemblance& like : resembles) {
            one["resembles"].push_back({{"name", like.name}, {"angle", like.angle}});
        }
        all[pin ? "pins" : "classes"].push_back(one);
    }
    for (const auto& [classes, angle, spread, verdict] : pairs) {
        all["pairs"].push_back({{"classes", {classes.first, classes.second}},
                                {"angle", angle},
                                {"spread", spread},
                                {"verdict", verdictNames.at(static_cast<std::size_t>(verdict))}});
    }
    return all;
}

std::pair<PageSource, std::string> SpectraSheet::withAngleBand(PageSource page, const Curve& curve) const {
    Derivation derivation{{DerivedKind::Angle}, {}};
    for (std::size_t i = 0; i < sources.size(); ++i) {
        if (std::isfinite(curve.spectrum.mean[i])) {
            derivation.inputs.push_back(sources[i]);
            derivation.recipe.weights.push_back(curve.spectrum.mean[i]);
        }
    }
    if (derivation.inputs.size() < 2 ||
        std::ranges::all_of(derivation.recipe.weights, [](double value) { return value == 0; })) {
        throw Error(
            formatted("a map of the spectral angle needs light in two or more bands at {}", curve.name));
    }
    derivation.recipe.aim.revealed = curve.pin ? std::nullopt : std::optional(curve.spectrum.id);
    const std::string name =
        "angle:" + (curve.pin ? fmt::format("{},{}", curve.pin->x, curve.pin->y) : curve.name);
    std::erase_if(page.bands, [&](const BandSource& band) { return band.derivation && band.name == name; });
    page.bands.push_back(BandSource::derived(name, std::move(derivation)));
    makeNamesUnique(page.bands);
    page.refreshDerivations();
    return {page, page.bands.back().name};
}

} // namespace npc
