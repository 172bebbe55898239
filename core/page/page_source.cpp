#include "core/page/page_source.hpp"

#include "core/raster/tile_grid.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace npc {

namespace {

bool knowsResolution(const BandSource& band) {
    return band.plane->pixelsPerInch && !band.plane->isFromCamera && band.origin() == Origin::Own;
}

} // namespace

std::optional<double> PageSource::pixelsPerInch() const {
    const auto known = std::ranges::find_if(bands, knowsResolution);
    return scale ? scale->pixelsPerInch : known == bands.end() ? std::nullopt : known->plane->pixelsPerInch;
}

bool PageSource::hasScale() const {
    // 72 and 96 are what programs write when they know nothing.
    const double perInch = pixelsPerInch().value_or(0);
    return scale || (perInch > 20 && perInch < Scale::mostPerInch && std::abs(perInch - 72) > 0.5 &&
                     std::abs(perInch - 96) > 0.5);
}

std::string PageSource::scaleText() const {
    const ImagePlane& plane = *bands.front().plane;
    return scale ? scale->text()
           : hasScale()
               ? formatted("{:.1f} ppi, from the file's resolution tag. Check it against a ruler if you can.",
                           *pixelsPerInch())
           : plane.isFromCamera && plane.pixelsPerInch
               ? formatted("There is no scale. The file says {:.0f} ppi, but a camera writes the same number "
                           "at any distance.",
                           *plane.pixelsPerInch)
               : translated("There is no scale.");
}

std::optional<double> PageSource::millimetresOf(cv::Point2d offset) const {
    return hasScale() ? std::optional(std::hypot(offset.x, offset.y / pixelAspect()) * millimetresPerInch /
                                      *pixelsPerInch())
                      : std::nullopt;
}

std::vector<Path> PageSource::files() const {
    std::vector<Path> paths;
    std::set<Path> listed{Path()};
    for (const BandSource& band : bands) {
        for (const BandSource& part : band.storedParts()) {
            for (const Path& file : {part.file(), part.plane->header}) {
                if (listed.insert(file).second) {
                    paths.push_back(file);
                }
            }
        }
    }
    return paths;
}

int PageSource::indexOf(const std::string& name) const {
    std::vector<std::string> names;
    for (const BandSource& band : bands) {
        if (band.name == name) {
            return static_cast<int>(names.size());
        }
        names.push_back(band.name);
    }
    throw Error(formatted("there is no band called \"{}\"; the bands are {}", name, fmt::join(names, ", ")));
}

std::vector<std::string> PageSource::namesOf(const std::vector<int>& indices) const {
    std::vector<std::string> names;
    std::ranges::transform(indices, std::back_inserter(names),
                           [this](int index) { return bands[index].name; });
    return names;
}

void PageSource::refreshDerivations() {
    for (BandSource& band : bands) {
        if (!band.derivation) {
            continue;
        }
        Derivation derivation = *band.derivation;
        for (BandSource& input : derivation.inputs) {
            const auto index = indexOfStored(input, bands);
            if (!index) {
                throw Error(formatted("the derived band {} is made from {}; keep both, or remove both",
                                      band.name, input.name));
            }
            input = bands[*index];
        }
        band = BandSource::derived(band.name, std::move(derivation));
    }
}

void PageSource::addOwnWarnings() {
    for (const BandSource& band : bands) {
        std::ranges::copy_if(band.plane->warnings, std::back_inserter(warnings),
                             [&](const std::string& one) { return std::ranges::count(warnings, one) == 0; });
    }
    if (isSynthetic()) {
        warnings.emplace_back(
            translated("this is the synthetic sample page, not a photograph of a manuscript"));
    }
}

PageSource makePage(std::string title, std::vector<BandSource> bands) {
    if (bands.empty()) {
        throw Error(translated("a page needs at least one band"));
    }
    if (bands.size() > limits::bands) {
        throw Error(formatted("{}: there are {} bands; the limit is {} bands", title,
                              withThousands(bands.size()), withThousands(limits::bands)));
    }
    std::ranges::stable_sort(bands, standsBefore);
    makeNamesUnique(bands);
    PageSource page{std::move(title), std::move(bands), {}, {}};
    const BandSource& first = page.bands.front();
    for (const BandSource& band : page.bands) {
        if (band.size() != first.size()) {
            throw FileError(band.file(),
                            formatted("its size is {}, but that of {} is {}; all bands of a page must have "
                                      "the same size. To bring it into line, give it with --align",
                                      sizeText(band.size()), toUtf8(first.file()), sizeText(first.size())));
        }
    }
    page.refreshDerivations();
    page.addOwnWarnings();
    return page;
}

double PageSource::pixelAspect() const {
    const auto known = std::ranges::find_if(bands, knowsResolution);
    return scale || known == bands.end() ? 1 : known->plane->pixelAspect;
}

std::optional<double> PageSource::squareMillimetresOf(double pixels) const {
    return hasScale() ? std::optional(pixels * *millimetresOf({1, 0}) * *millimetresOf({0, 1}))
                      : std::nullopt;
}

std::vector<std::string> PageSource::decoderRemarks() const {
    std::set<std::string> all;
    for (const BandSource& band : bands) {
        for (const std::string& remark : band.plane->remarks->all()) {
            all.insert(formatted("{}: it was read, but its decoder says: {}", toUtf8(band.file()), remark));
        }
    }
    return {all.begin(), all.end()};
}

} // namespace npc
