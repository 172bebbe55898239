#include "core/page/method_settings.hpp"

#include "core/support/checked_json.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

using nlohmann::json;
using namespace schema;
using enum Setting::Stage;

void parseBins(const Arguments& arguments, const Labelling* /*page*/, Method& method) {
    BinSettings bins;
    if (const auto text = arguments.one("--bins"); text == "exact") {
        bins.exact = true;
        method.smooth = false;
        for (const std::string other : {"--smooth", "--range"}) {
            if (arguments.has(other)) {
                throw UsageError(other + " has no meaning with --bins exact");
            }
        }
    } else if (text) {
        bins.count = parseInteger(*text);
        if (!bins.count || *bins.count < 1 || *bins.count > limits::bins) {
            throw UsageError(fmt::format(R"(--bins takes "exact" or a number from 1 to {}, not "{}")",
                                         limits::bins, *text));
        }
    }
    if (const auto text = arguments.one("--range")) {
        const std::vector<std::string> ends = split(*text, ':');
        const auto low = parseNumber(ends.front());
        const auto high = parseNumber(ends.back());
        if (ends.size() != 2 || !low || !high || *low >= *high || !std::isfinite(*high - *low)) {
            throw UsageError("--range takes LO:HI with LO below HI, and a point for decimals, not \"" +
                             *text + "\"");
        }
        bins.range = {*low, *high};
    }
    method.bins = bins;
}

Setting binsSetting() {
    return {Scoring,
            {{"--bins", "N|exact", "N equal bins, or one bin for each value"},
             {"--range", "LO:HI", "The range of the bins; values outside join the end bins"}},
            parseBins,
            [](const Method& method, json& record) {
                record.update({{"bins", valueOrNull(method.bins.count)},
                               {"range", rangeRecord(method.bins.range)},
                               {"exact", method.bins.exact}});
            },
            [](const json& record, cv::Size, Method& method) {
                method.bins = {nullOrWithin(record.at("bins"), 1, limits::bins),
                               readRange<ValueRange>(record.at("range")), record.at("exact")};
            }};
}

Setting smoothSetting() {
    return {Scoring,
            {{"--smooth", "", "The continuous NPC: score and segment by smoothed densities"}},
            [](const Arguments&, const Labelling*, Method& method) {
                method.smooth = true;
                method.bins.exact = false;
            },
            [](const Method& method, json& record) { record["smooth"] = method.smooth; },
            [](const json& record, cv::Size, Method& method) {
                method.smooth = record.at("smooth").get<bool>() && !method.bins.exact;
            }};
}

std::string listOf(const ClassList& classes) {
    std::string known;
    for (const LabelClass& one : classes) {
        known += fmt::format("{}{} ({})", known.empty() ? "" : ", ", one.id, one.name);
    }
    return known;
}

ClassPair pairNamed(const std::string& text, const ClassList& classes) {
    // A name may hold a comma itself.
    for (std::size_t cut = text.find(','); cut != std::string::npos; cut = text.find(',', cut + 1)) {
        const LabelClass* a = classes.findByIdOrName(trimmed(text.substr(0, cut)));
        const LabelClass* b = classes.findByIdOrName(trimmed(text.substr(cut + 1)));
        if (a != nullptr && a == b) {
            throw UsageError("--pair needs two different classes");
        }
        if (a != nullptr && b != nullptr) {
            return {std::min(a->id, b->id), std::max(a->id, b->id)};
        }
    }
    throw Error(fmt::format("--pair {} does not name two classes of these labels; they are {}", text,
                            listOf(classes)));
}

Setting pairSetting() {
    return {Scoring,
            {{"--pair", "A,B|all", "Score and rank by these two classes alone, given by id or name"}},
            [](const Arguments& arguments, const Labelling* page, Method& method) {
                const std::string text = *arguments.one("--pair");
                if (text != "all" && text.find(',') == std::string::npos) {
                    throw UsageError("--pair takes two classes with a comma between them, as in --pair 1,2");
                }
                method.pair = text == "all" || page == nullptr
                                  ? std::nullopt
                                  : std::optional(pairNamed(text, page->classes));
                method.reveal.reset();
            },
            [](const Method& method, json& record) {
                record["pair"] =
                    method.pair ? json::array({method.pair->first, method.pair->second}) : json();
            },
            [](const json& record, cv::Size, Method& method) {
                if (const json& pair = record.at("pair"); !pair.is_null()) {
                    const int first = within(pair.at(0), 1, classIdCount - 1);
                    method.pair = {static_cast<ClassId>(first),
                                   static_cast<ClassId>(within(pair.at(1), first + 1, classIdCount - 1))};
                }
            }};
}

void parseReveal(const Arguments& arguments, const Labelling* page, Method& method) {
    const std::string text = *arguments.one("--reveal");
    method.reveal.reset();
    if (text == "all") {
        return;
    }
    if (arguments.one("--pair").value_or("all") != "all") {
        arguments.forbidTogether("--pair", "--reveal");
    }
    if (page == nullptr) {
        return;
    }
    const LabelClass* found = page->classes.findByIdOrName(text);
    if (found == nullptr) {
        throw Error(fmt::format("--reveal {} does not name a class of these labels; they are {}", text,
                                listOf(page->classes)));
    }
    method.setAim({.revealed = found->id});
}

Setting revealSetting() {
    return {Scoring,
            {{"--reveal", "CLASS|all", "Score, rank and fit by this class against all the others"}},
            parseReveal,
            [](const Method& method, json& record) { record["reveal"] = valueOrNull(method.reveal); },
            [](const json& record, cv::Size, Method& method) {
                if (const auto id = nullOrWithin(record.at("reveal"), 1, classIdCount - 1)) {
                    method.setAim({.revealed = static_cast<ClassId>(*id)});
                }
            }};
}

Setting rankingSetting() {
    return {Scoring,
            {{"--rank-by",
              "npc|held-out",
              "The figure that orders the bands (default: npc)",
              Option::Count::AtMostOne,
              {"npc", "held-out"}}},
            [](const Arguments& arguments, const Labelling*, Method& method) {
                method.rankByHeldOut = arguments.one("--rank-by") == "held-out";
            },
            [](const Method& method, json& record) { record["rank_by_held_out"] = method.rankByHeldOut; },
            [](const json& record, cv::Size, Method& method) {
                method.rankByHeldOut = record.at("rank_by_held_out");
            }};
}

void parseRegion(const Arguments& arguments, const Labelling* page, Method& method) {
    const std::string text = *arguments.one("--region");
    method.region.reset();
    if (text == "all") {
        return;
    }
    const auto region = parseRectangle(text);
    if (!region || region->empty()) {
        throw UsageError("--region takes X,Y,WIDTH,HEIGHT in pixels, not \"" + text + "\"");
    }
    method.region = region;
    if (page != nullptr && method.regionOf(page->labels.size()) != method.region) {
        throw Error("--region reaches past the page, which is " + sizeText(page->labels.size()));
    }
}

Setting regionSetting() {
    return {Scoring,
            {{"--region", "X,Y,W,H|all", "Leave out all that lies outside this rectangle"}},
            parseRegion,
            [](const Method& method, json& record) {
                const auto& region = method.region;
                record["region"] =
                    region ? json{region->x, region->y, region->width, region->height} : json();
            },
            [](const json& record, cv::Size page, Method& method) {
                if (const json& region = record.at("region"); !region.is_null()) {
                    method.region = readRectangle(region, page);
                }
            },
            [](const Method& method) {
                const auto& region = method.region;
                return std::pair(translated("Region"),
                                 region ? formatted("{} pixels from x {}, y {}", sizeText(region->size()),
                                                    region->x, region->y)
                                        : "");
            }};
}

Setting ruleSetting() {
    return {
        Segmenting,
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
    return {Segmenting,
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
        Segmenting,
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
                                    text, listOf(page->classes)));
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
        Segmenting,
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
    return {Segmenting,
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

} // namespace

const std::vector<Setting>& methodSettings() {
    // A setting may look at those before it.
    static const std::vector all{pairSetting(),   revealSetting(),     rankingSetting(), binsSetting(),
                                 smoothSetting(), regionSetting(),     ruleSetting(),    penSetting(),
                                 specksSetting(), classKindsSetting(), unseenSetting()};
    return all;
}

Options flagsOf(Setting::Stage stage) {
    Options flags;
    for (const Setting& setting : methodSettings()) {
        flags = flags + (setting.stage == stage ? setting.flags : Options());
    }
    return flags;
}

Method parseMethod(const Arguments& arguments, const Labelling* page, Method method) {
    for (const Setting& setting : methodSettings()) {
        if (std::ranges::any_of(setting.flags,
                                [&](const Option& flag) { return arguments.has(flag.key()); })) {
            setting.parse(arguments, page, method);
        }
    }
    return method;
}

cv::Rect readRectangle(const json& record, cv::Size page) {
    const int x = within(record.at(0), 0, page.width - 1);
    const int y = within(record.at(1), 0, page.height - 1);
    return {x, y, within(record.at(2), 1, page.width - x), within(record.at(3), 1, page.height - y)};
}

std::optional<cv::Rect> parseRectangle(const std::string& text) {
    std::vector<int> numbers;
    for (const std::string& part : split(text, ',')) {
        numbers.push_back(std::min(parseInteger(part).value_or(-1), 2 * limits::pixelsPerSide));
    }
    if (numbers.size() != 4 || std::ranges::min(numbers) < 0) {
        return std::nullopt;
    }
    return cv::Rect(numbers[0], numbers[1], numbers[2], numbers[3]);
}

} // namespace npc
