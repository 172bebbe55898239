#include "core/import/label_image.hpp"

#include "core/import/soft_edges.hpp"
#include "core/labels/class_json.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

constexpr Shade transparent{.opacity = 0};

/// Half the highest opacity, so that a layer saved half see-through still counts.
float opacityCut(const LabelCensus& census) {
    return std::ranges::max(census.shades(), {}, [](const ShadeCount& entry) { return entry.shade.opacity; })
               .shade.opacity /
           2;
}

Colour colourOf(const Shade& shade, const ImagePlane& plane) {
    const SampleFormat format = plane.format();
    const double scale = format.kind == SampleFormat::Kind::Float ? 255 : 255 / format.span({});
    const auto byte = [scale](float value) {
        return static_cast<Colour>(std::clamp(value * scale + 0.5, 0.0, 255.0));
    };
    return byte(shade.red) << 16 | byte(shade.green) << 8 | byte(shade.blue);
}

void warn(LabelImage& image, const std::string& warning) {
    image.warnings.push_back(toUtf8(image.file) + ": " + warning);
}

void countPixels(LabelImage& image) {
    for (LabelValue& value : image.values) {
        const std::int64_t rest = pixelCount(image.codes.size()) - image.codes.labelledPixels();
        value.pixels = value.code == noClass ? rest : image.codes.pixels(value.code);
    }
    std::erase_if(image.values, [](const LabelValue& value) { return value.pixels == 0; });
}

bool coversMostOfPage(const LabelImage& image, const LabelValue& value) {
    return value.target != noClass && 2 * value.pixels > pixelCount(image.codes.size());
}

/// Ids that a palette image can hold are kept; otherwise all are numbered from 1.
void proposeIdsAsClasses(LabelImage& image, const std::vector<float>& ids, const ImagePlane& plane) {
    const bool keep = std::ranges::all_of(ids, [](float id) { return id >= 0 && id < classIdCount; });
    const ClassList named = classesFromText(plane.classesJson);
    for (std::size_t i = 0; i < ids.size(); ++i) {
        if (ids[i] != std::floor(ids[i])) {
            throw FileError(image.file,
                            formatted("it holds the value {}, but class ids are whole numbers", ids[i]));
        }
        LabelValue& value = image.values[i];
        value.text = value.text.empty() ? fmt::format("{:.0f}", ids[i]) : value.text;
        if (ids[i] != 0) {
            value.target = keep ? static_cast<ClassId>(ids[i]) : image.classes.freeId();
            LabelClass proposed = named.get(value.target);
            proposed.name = keep ? proposed.name : formatted("Value {}", value.text);
            image.classes.set(proposed);
        }
    }
    for (const LabelClass& unpainted : named) {
        if (image.classes.size() < limits::classes && image.classes.find(unpainted.id) == nullptr) {
            image.classes.set(unpainted);
        }
    }
    if (!keep) {
        warn(
            image,
            translated(
                "its values do not fit the class ids 1 to 255, so they are numbered from 1 in rising order"));
    }
}

void proposeColoursAsClasses(LabelImage& image, const std::vector<Shade>& shades) {
    // From the top down, which numbers red, green and blue 1, 2 and 3.
    for (std::size_t i = shades.size(); i-- > 0;) {
        LabelValue& value = image.values[i];
        value.text = value.text.empty() ? colourText(value.swatch) : value.text;
        if (shades[i].brightness() > 0) {
            value.target = image.classes.freeId();
            image.classes.set({value.target, defaultClass(value.target).name, value.swatch});
        }
    }
}

} // namespace

Labelling LabelImage::labelling() const {
    ClassMapping mapping{};
    for (const LabelValue& value : values) {
        mapping[value.code] = value.target;
    }
    Labelling result{classes, codes};
    result.labels.remap(mapping);
    return result;
}

LabelImage interpretAsLabels(const LabelCensus& census, const Job& job) {
    const ImagePlane& plane = census.plane();
    LabelImage image{plane.file, {}, {}, {}, {}};
    const float cut = opacityCut(census);
    const std::optional<EdgeHardener> hardener = EdgeHardener::ifNeeded(census, cut);
    const bool indexed = plane.model == ColourModel::Palette && !hardener;
    const auto settle = [&](Shade shade) {
        if (shade.opacity <= cut) {
            return transparent;
        }
        shade.opacity = 1;
        const auto index = static_cast<float>(shade.paletteIndex);
        return indexed ? Shade{index, index, index} : hardener ? hardener->harden(shade) : shade;
    };

    std::map<Shade, LabelValue> values;
    std::set<float> opacities;
    for (const ShadeCount& entry : census.shades()) {
        const Shade shade = settle(entry.shade);
        values.try_emplace(shade, LabelValue{shade == transparent ? translated("transparent") : "",
                                             colourOf(indexed ? entry.shade : shade, plane)});
        opacities.insert(entry.shade.opacity);
    }
    const std::size_t classCount = values.size() - values.count(transparent) - values.count(Shade{});
    if (classCount > limits::classes) {
        throw FileError(plane.file,
                        formatted("it holds {} different values or colours; the limit is {} classes",
                                  withThousands(classCount), limits::classes));
    }
    std::vector<Shade> shades;
    std::vector<float> ids;
    for (auto& [shade, value] : values) {
        value.code = static_cast<ClassId>(shades.size());
        image.values.push_back(value);
        shades.push_back(shade);
        ids.push_back(shade.red);
    }
    image.codes = census.classify(
        [&](const Shade& shade) {
            const auto found = values.find(settle(shade));
            return found == values.end() ? noClass : found->second.code;
        },
        job);

    if (std::ranges::all_of(shades, &Shade::isGrey)) {
        proposeIdsAsClasses(image, ids, plane);
    } else {
        proposeColoursAsClasses(image, shades);
    }
    countPixels(image);
    if (hardener || opacities.size() > 2) {
        warn(image, classCount == 1
                        ? translated("it has soft edges or JPEG noise, and was thresholded to 1 class")
                        : formatted("it has soft edges or JPEG noise, and was thresholded to {} classes",
                                    classCount));
    }
    for (const LabelValue& value : image.values) {
        if (coversMostOfPage(image, value) && value.swatch == 0xffffff && !indexed) {
            warn(
                image,
                translated("white covers most of the page and is taken as a class; for black marks on white, "
                           "use --mask with --invert-masks"));
        }
    }
    return image;
}

LabelImage interpretAsMask(const LabelCensus& census, const LabelClass& labelClass, bool inverted,
                           const Job& job) {
    constexpr ClassId dark = 0;
    constexpr ClassId light = 1;
    constexpr ClassId clear = 2;
    const float cut = opacityCut(census);
    std::set<float> levels;
    std::set<float> opacities;
    for (const ShadeCount& entry : census.shades()) {
        opacities.insert(entry.shade.opacity);
        if (entry.shade.opacity > cut) {
            levels.insert(entry.shade.brightness());
        }
    }
    const float darkest = levels.size() > 2 ? *levels.rbegin() / 2 : 0;

    LabelImage image{census.plane().file, {}, {}, {}, {}};
    image.classes.set(labelClass);
    image.codes = census.classify(
        [&](const Shade& shade) {
            return shade.opacity <= cut ? clear : shade.brightness() > darkest ? light : dark;
        },
        job);
    image.values = {{translated("black"), 0x000000, 0, dark, inverted ? labelClass.id : noClass},
                    {translated("not black"), 0xffffff, 0, light, inverted ? noClass : labelClass.id},
                    {translated("transparent"), 0x000000, 0, clear, noClass}};
    countPixels(image);
    if (levels.size() > 2 || opacities.size() > 2) {
        warn(image,
             translated(
                 "it has more than two values (soft edges or JPEG noise), and was thresholded at half its "
                 "maximum"));
    }
    for (const LabelValue& value : image.values) {
        if (coversMostOfPage(image, value)) {
            warn(image,
                 inverted
                     ? translated("inverted, this mask covers most of the page; if its marks are white, "
                                  "leave out --invert-masks")
                     : translated("this mask covers most of the page; if its marks are black on white, use "
                                  "--invert-masks"));
        }
    }
    if (!inverted && image.codes.pixels(light) == 0 && image.codes.pixels(clear) > 0 &&
        image.values.size() > 1) {
        warn(image,
             translated("its marks are black on transparency, and black is unlabelled; use --invert-masks"));
    }
    return image;
}

} // namespace npc
