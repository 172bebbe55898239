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
    const SampleFormat format = plane.masked ? plane.stored : plane.format();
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

bool isMeantUnlabelled(const LabelValue& value, const LabelMeaning& meaning) {
    return std::ranges::any_of(meaning.unlabelled, [&](const std::string& text) {
        return text == value.text || asciiLower(text) == colourText(value.swatch);
    });
}

/// Adds hints on values that are probably meant otherwise, and returns the meaning that follows them.
LabelMeaning hintAtMeanings(LabelImage& image, LabelMeaning meaning, bool byColour) {
    const auto hint = [&](const std::string& text) {
        image.hints.push_back(toUtf8(image.file) + ": " + text);
    };
    const auto isClear = [](const LabelValue& value) { return value.text == translated("transparent"); };
    const bool hasClear = std::ranges::any_of(image.values, isClear);
    const bool allLabelled = std::ranges::count(image.values, noClass, &LabelValue::target) == 0;
    const auto smallIds = std::ranges::count_if(image.values, [](const LabelValue& value) {
        return value.target != noClass && parseInteger(value.text).value_or(INT_MAX) <= limits::classes;
    });
    for (const LabelValue& value : image.values) {
        if (value.target == noClass) {
            if (hasClear && !isClear(value) && !isMeantUnlabelled(value, meaning)) {
                hint(formatted(
                    "{} opaque pixels of {} are left unlabelled; if they are strokes, use --black-is-class",
                    withThousands(value.pixels), value.swatch == 0 ? translated("black") : value.text));
                meaning.blackIsClass = true;
            }
        } else if (!byColour && smallIds > 0 &&
                   smallIds + 1 >= std::ssize(image.values) - (allLabelled ? 0 : 1) &&
                   (value.text == "255" || value.text == "65535" || value.text == "-1")) {
            hint(formatted(R"({0} is taken as a class; if it means "ignore", use --unlabelled={0})",
                           value.text));
            meaning.unlabelled.push_back(value.text);
        } else if (allLabelled && coversMostOfPage(image, value) && image.values.size() > 2) {
            hint(formatted("{0} covers most of the page and is taken as a class; if it is the unpainted "
                           "background, use --unlabelled {1}",
                           value.text, shellQuoted(value.text)));
            meaning.unlabelled.push_back(byColour ? value.text : "");
        }
    }
    return meaning;
}

/// Ids that a palette image can hold are kept; otherwise all are numbered from 1.
void proposeIdsAsClasses(LabelImage& image, std::vector<float> ids, const ImagePlane& plane,
                         const LabelMeaning& meaning) {
    for (std::size_t i = 0; i < ids.size(); ++i) {
        LabelValue& value = image.values[i];
        value.text = value.text.empty() ? fmt::format("{:.0f}", ids[i]) : value.text;
        ids[i] = isMeantUnlabelled(value, meaning) ? 0 : ids[i];
    }
    const bool keep = std::ranges::all_of(ids, [](float id) { return id >= 0 && id < classIdCount; });
    const ClassList named = classesFromText(plane.classesJson);
    for (std::size_t i = 0; i < ids.size(); ++i) {
        if (ids[i] != std::floor(ids[i])) {
            throw FileError(image.file,
                            formatted("it holds the value {}, but class ids are whole numbers", ids[i]));
        }
        LabelValue& value = image.values[i];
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

void proposeColoursAsClasses(
    LabelImage& image, const std::vector<Shade>& shades,
    const LabelMeaning& meaning) { // From the top down, which numbers red, green and blue 1, 2 and 3.
    for (std::size_t i = shades.size(); i-- > 0;) {
        LabelValue& value = image.values[i];
        value.text = value.text.empty() ? colourText(value.swatch) : value.text;
        if ((shades[i].brightness() > 0 || (meaning.blackIsClass && shades[i] != transparent)) &&
            !isMeantUnlabelled(value, meaning)) {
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

LabelImage interpretAsLabels(const LabelCensus& census, const Job& job, LabelMeaning meaning) {
    const ImagePlane& plane = census.plane();
    LabelImage image{plane.file, {}, {}, {}, {}};
    const float cut = opacityCut(census);
    const std::optional<EdgeHardener> hardener = EdgeHardener::ifNeeded(census, cut);
    const bool indexed = plane.model == ColourModel::Palette && !hardener && !meaning.blackIsClass;
    const auto settle = [&](Shade shade) {
        if (shade.opacity <= cut) {
            return transparent;
        }
        shade.opacity = 1;
        const auto index = static_cast<float>(std::exchange(shade.paletteIndex, 0));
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

    const bool byColour = meaning.blackIsClass || !std::ranges::all_of(shades, &Shade::isGrey);
    byColour ? proposeColoursAsClasses(image, shades, meaning)
             : proposeIdsAsClasses(image, ids, plane, meaning);
    countPixels(image);
    const LabelMeaning likelier =
        plane.exportKind.empty() ? hintAtMeanings(image, meaning, byColour) : meaning;
    if (std::exchange(meaning.followHints, false) && !image.hints.empty()) {
        return interpretAsLabels(census, job, {likelier.unlabelled, likelier.blackIsClass});
    }
    for (const std::string& text : meaning.unlabelled) {
        if (!text.empty() && std::ranges::none_of(image.values, [&](const LabelValue& value) {
                return isMeantUnlabelled(value, {{text}});
            })) {
            warn(image, formatted("it has no value or colour {} to leave unlabelled", text));
        }
    }
    std::ranges::for_each(census.remarks(), [&](const std::string& remark) { warn(image, remark); });
    const bool faint =
        std::ranges::any_of(opacities, [cut](float opacity) { return opacity > 0 && opacity <= cut; });
    if (hardener || faint || opacities.size() > 2) {
        warn(image, classCount == 1
                        ? translated("it has soft edges or JPEG noise, and was thresholded to 1 class")
                        : formatted("it has soft edges or JPEG noise, and was thresholded to {} classes",
                                    classCount));
    }
    for (const LabelValue& value : image.values) {
        if (coversMostOfPage(image, value) && value.swatch == 0xffffff && !indexed && image.hints.empty()) {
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
