#include "core/page/method_settings.hpp"

#include "core/page/segmenting_settings.hpp"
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
                            classListText(classes)));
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
                                classListText(page->classes)));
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
            [](const Method& method, json& record) { record["region"] = rectangleRecord(method.region); },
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

void parseScale(const Arguments& arguments, const Labelling* page, Method& method) {
    arguments.forbidTogether("--ppi", "--ruler");
    if (const auto text = arguments.one("--ppi")) {
        method.scale = text == "file" ? std::nullopt : std::optional(Scale{parseNumber(*text).value_or(0)});
        if (method.scale && !method.scale->isPlausible()) {
            throw UsageError(R"(--ppi takes the pixels in an inch of the leaf, or "file", not ")" + *text +
                             '"');
        }
        return;
    }
    const std::string text = *arguments.one("--ruler");
    const std::vector<double> numbers = parseNumbers(text, ",=,:");
    method.scale = numbers.empty()
                       ? Scale()
                       : Scale::of({{numbers[0], numbers[1]}, {numbers[2], numbers[3]}, numbers[4]});
    if (!method.scale->isPlausible()) {
        throw UsageError("--ruler takes X,Y=X,Y:MM, which is two different points and the millimetres "
                         "between them, not \"" +
                         text + "\"");
    }
    if (page != nullptr) {
        const cv::Rect2d bounds = withMargin({{}, page->labels.size()}, 1);
        if (!bounds.contains(method.scale->ruler->from) || !bounds.contains(method.scale->ruler->to)) {
            throw Error("--ruler reaches past the page, which is " + sizeText(page->labels.size()));
        }
    }
}

Setting scaleSetting() {
    return {Scoring,
            {{"--ppi", "N|file", "The page's scale, in pixels an inch"},
             {"--ruler", "X,Y=X,Y:MM", "The same, from two points that are MM millimetres apart"}},
            parseScale,
            [](const Method& method, json& record) {
                if (const auto& scale = method.scale) {
                    const auto& ruler = scale->ruler;
                    record["scale"] = {{"ppi", scale->pixelsPerInch},
                                       {"ruler", ruler ? json{ruler->from.x, ruler->from.y, ruler->to.x,
                                                              ruler->to.y, ruler->millimetres}
                                                       : json()},
                                       {"of_another_page", scale->isOfAnotherPage}};
                }
            },
            [](const json& record, cv::Size, Method& method) {
                if (const json scale = record.value("scale", json()); !scale.is_null()) {
                    method.scale = {within(scale.at("ppi"), Scale::leastPerInch, Scale::mostPerInch),
                                    {},
                                    scale.at("of_another_page")};
                    if (const json& ruler = scale.at("ruler"); !ruler.is_null()) {
                        const auto at = [&](int i) { return within(ruler.at(i), -1e9, 1e9); };
                        method.scale->ruler = {{at(0), at(1)}, {at(2), at(3)}, at(4)};
                    }
                }
            }};
}

} // namespace

const std::vector<Setting>& methodSettings() {
    // A setting may look at those before it.
    static const std::vector all = [] {
        std::vector settings{pairSetting(),   revealSetting(), rankingSetting(), binsSetting(),
                             smoothSetting(), regionSetting(), scaleSetting()};
        std::ranges::move(segmentingSettings(), std::back_inserter(settings));
        return settings;
    }();
    return all;
}

std::string classListText(const ClassList& classes) {
    std::string known;
    for (const LabelClass& one : classes) {
        known += fmt::format("{}{} ({})", known.empty() ? "" : ", ", one.id, one.name);
    }
    return known;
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

json rectangleRecord(const std::optional<cv::Rect>& area) {
    return area ? json{area->x, area->y, area->width, area->height} : json();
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
