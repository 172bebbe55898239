#include "core/page/segmenting_settings.hpp"

#include "core/support/checked_json.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

using nlohmann::json;
using namespace schema;

Setting ruleSetting() {
    return {
        Setting::Stage::Segmenting,
        {{"--band", "NAME", "The band to segment by and to show (default: the project's, or else the best)"},
         {"--all-bands", "", "Segment by shape and tone: from all bands and each pixel's surroundings"}},
        [](const Arguments& arguments, const Labelling*, Method& method) {
            arguments.forbidTogether("--band", "--all-bands");
            method.allBands = arguments.has("--all-bands");
            method.band = arguments.one("--band").value_or(method.band);
        },
        [](const Method& method, json& record) {
            record.update({{"band", method.band}, {"all_bands", method.allBands}});
        },
        [](const json& record, cv::Size, Method& method) {
            method.band = record.at("band");
            method.allBands = record.at("all_bands");
        }};
}

/// The value of a flag that goes with --all-bands and takes "auto", which gives nothing, or a size.
std::optional<double> pixelsOrAuto(const Arguments& arguments, const std::string& flag, int least, int most,
                                   bool refused) {
    const std::string text = *arguments.one(flag);
    const std::optional<double> pixels =
        least == 0 ? std::optional<double>(parseInteger(text)) : parseNumber(text);
    if (text != "auto" && !(pixels >= least && pixels <= most)) {
        throw UsageError(
            fmt::format("{} takes auto, or a number of pixels from {} to {}", flag, least, most));
    }
    if (refused) {
        throw UsageError(flag + " goes with --all-bands");
    }
    return pixels;
}

Setting penSetting() {
    return {Setting::Stage::Segmenting,
            {{"--pen-width", "PIXELS|auto",
              "With --all-bands: the width of the scribe's lines (default: found from the strokes)"}},
            [](const Arguments& arguments, const Labelling* page, Method& method) {
                method.penWidth = pixelsOrAuto(arguments, "--pen-width", 1, Method::widestPen,
                                               page != nullptr && !method.allBands);
            },
            [](const Method& method, json& record) { record["pen_width"] = valueOrNull(method.penWidth); },
            [](const json& record, cv::Size, Method& method) {
                method.penWidth = nullOrWithin(record.at("pen_width"), 1.0, double{Method::widestPen});
            },
            [](const Method& method) {
                return std::pair(translated("Pen width"),
                                 method.allBands && method.penWidth
                                     ? formatted("Set to {:g} pixels", *method.penWidth)
                                     : "");
            }};
}

Setting specksSetting() {
    return {
        Setting::Stage::Segmenting,
        {{"--remove-specks", "PIXELS|auto",
          "With --all-bands: give specks of up to this size to the class around them; auto follows the pen"}},
        [](const Arguments& arguments, const Labelling* page, Method& method) {
            const auto pixels = pixelsOrAuto(arguments, "--remove-specks", 0, Method::mostSpeckPixels,
                                             page != nullptr && !method.allBands);
            method.largestSpeck = static_cast<int>(pixels.value_or(0));
            method.specksByPen = !pixels;
        },
        [](const Method& method, json& record) {
            record.update({{"largest_speck", method.largestSpeck}, {"specks_by_pen", method.specksByPen}});
        },
        [](const json& record, cv::Size, Method& method) {
            method.largestSpeck = within(record.at("largest_speck"), 0, Method::mostSpeckPixels);
            method.specksByPen = record.at("specks_by_pen");
        }};
}

constexpr std::array classKindNames{"writing", "area"};

void parseClassKinds(const Arguments& arguments, const Labelling* page, Method& method) {
    for (const std::string& text : arguments.all("--class-kind")) {
        const std::size_t cut = text.rfind('=');
        const std::string kind = cut == std::string::npos ? "" : text.substr(cut + 1);
        if (kind != "auto" && std::ranges::count(classKindNames, kind) == 0) {
            throw UsageError(
                "--class-kind takes a class and writing, area or auto, as in --class-kind Ink=writing");
        }
        if (page == nullptr) {
            continue;
        }
        if (!method.allBands) {
            throw UsageError("--class-kind goes with --all-bands");
        }
        const LabelClass* found = page->classes.findByIdOrName(text.substr(0, cut));
        if (found == nullptr) {
            throw Error(fmt::format("--class-kind {} does not name a class of these labels; they are {}",
                                    text, classListText(page->classes)));
        }
        if (kind == "auto") {
            method.classKinds.erase(found->id);
        } else {
            method.classKinds[found->id] = named<ClassKind>(kind, classKindNames);
        }
    }
}

Setting classKindsSetting() {
    return {
        Setting::Stage::Segmenting,
        {{"--class-kind", "CLASS=KIND",
          "With --all-bands: count a class as writing or as an area (default: auto, found from the strokes)",
          Option::Count::Any}},
        parseClassKinds,
        [](const Method& method, json& record) {
            json& kinds = record["class_kinds"] = json::array();
            for (const auto& [id, kind] : method.classKinds) {
                kinds.push_back({{"class", id}, {"kind", classKindNames.at(static_cast<std::size_t>(kind))}});
            }
        },
        [](const json& record, cv::Size, Method& method) {
            // Projects of release 0.3.1 and before have none.
            for (const json& one : record.value("class_kinds", json::array())) {
                method.classKinds[static_cast<ClassId>(within(one.at("class"), 1, classIdCount - 1))] =
                    named<ClassKind>(one.at("kind"), classKindNames);
            }
        },
        [](const Method& method) {
            std::string text;
            for (const auto& [id, kind] : method.allBands ? method.classKinds : ClassKinds()) {
                text += (text.empty() ? "" : "; ") + (kind == ClassKind::Writing
                                                          ? formatted("class {} is writing", id)
                                                          : formatted("class {} is an area", id));
            }
            return std::pair(translated("Set by the user"), text);
        }};
}

Setting unseenSetting() {
    static constexpr std::array names{"nearest", "none", "first"};
    return {Setting::Stage::Segmenting,
            {{"--unseen",
              "nearest|none|first",
              "The class of values that no label has hit (default: nearest)",
              Option::Count::AtMostOne,
              {names.begin(), names.end()}}},
            [](const Arguments& arguments, const Labelling*, Method& method) {
                method.unseen = named<Unseen>(*arguments.one("--unseen"), names);
            },
            [](const Method& method, json& record) {
                record["unseen"] = names.at(static_cast<std::size_t>(method.unseen));
            },
            [](const json& record, cv::Size, Method& method) {
                method.unseen = named<Unseen>(record.at("unseen"), names);
            }};
}

Setting cleaningSetting() {
    static constexpr std::array names{"careful", "normal", "thorough"};
    return {Setting::Stage::Segmenting,
            {{"--cleaning",
              "careful|normal|thorough",
              "How much doubtful writing the cleaned page may lose (default: normal)",
              Option::Count::AtMostOne,
              {names.begin(), names.end()}}},
            [](const Arguments& arguments, const Labelling*, Method& method) {
                method.cleaning = named<CleaningStrength>(*arguments.one("--cleaning"), names);
            },
            [](const Method& method, json& record) {
                record["cleaning"] = names.at(static_cast<std::size_t>(method.cleaning));
            },
            [](const json& record, cv::Size, Method& method) {
                method.cleaning = named<CleaningStrength>(record.value("cleaning", json("normal")), names);
            },
            [](const Method& method) {
                return std::pair(translated("Cleaning"),
                                 method.cleaning == CleaningStrength::Careful    ? translated("Careful")
                                 : method.cleaning == CleaningStrength::Thorough ? translated("Thorough")
                                                                                 : "");
            }};
}

} // namespace

std::vector<Setting> segmentingSettings() {
    return {ruleSetting(),       penSetting(),    specksSetting(),
            classKindsSetting(), unseenSetting(), cleaningSetting()};
}

} // namespace npc
