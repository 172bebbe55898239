#include "core/web/iiif_manifest.hpp"

#include "core/export/html_text.hpp"
#include "core/web/tile_pyramid.hpp"

#include <fmt/core.h>

#include <set>

namespace npc {
namespace {

Json plainValue(const std::string& text) {
    return {{"none", Json::array({text})}};
}

/// Viewers read a summary or a value as HTML if it looks like that, and many do so always.
Json textValue(const std::string& text) {
    return plainValue(
        text.find_first_of("<&") == std::string::npos ? text : "<span>" + htmlEscaped(text) + "</span>");
}

Json metadataOfFacts(const Json& facts) {
    Json list = Json::array();
    for (const Json& fact : facts) {
        list.push_back({{"label", plainValue(fact.at("label"))}, {"value", textValue(fact.at("text"))}});
    }
    return list;
}

TilePyramid pyramidOf(const Json& page) {
    return {{page.at("width").get<int>(), page.at("height").get<int>()}};
}

Json imageResource(const std::string& url, const Json& page, bool isThumbnail) {
    const TilePyramid pyramid = pyramidOf(page);
    const int level = isThumbnail ? pyramid.topLevel() : pyramid.firstWholeLevel();
    Json service = iiifImageService(url, page);
    service.erase("@context");
    return {{"id", url + "/" + (isThumbnail ? pyramid.wholeName(level) : "full/max/0/default.jpg")},
            {"type", "Image"},
            {"format", "image/jpeg"},
            {"width", pyramid.sizeAt(level).width},
            {"height", pyramid.sizeAt(level).height},
            {"service", Json::array({service})}};
}

Json canvasOf(const std::string& baseUrl, const Json& page) {
    const std::string id = baseUrl + "canvas/" + page.at("id").get<std::string>();
    const auto urlOf = [&](const Json& layer) { return baseUrl + layer.at("folder").get<std::string>(); };
    Json choices = Json::array();
    Json facts = page.at("facts");
    for (const Json& layer : page.at("layers")) {
        const std::string title = layer.at("title");
        const std::string caution = layer.at("caution");
        std::string making = layer.at("making");
        for (const Json& line : layer.at("legend")) {
            making += fmt::format(" {}: {}.", line.at("colour").get<std::string>(),
                                  line.at("name").get<std::string>());
        }
        making += layer.at("npc").is_null() ? "" : fmt::format(" NPC {:.3f}.", layer["npc"].get<double>());
        choices.push_back(imageResource(urlOf(layer), page, false));
        choices.back()["label"] =
            plainValue(caution.empty() ? title : fmt::format("{} ({})", title, caution));
        facts.push_back({{"label", title}, {"text", making}});
    }
    const Json painting{
        {"id", id + "/painting/1"},
        {"type", "Annotation"},
        {"motivation", "painting"},
        {"body", choices.size() == 1 ? choices[0] : Json{{"type", "Choice"}, {"items", choices}}},
        {"target", id}};
    return {{"id", id},
            {"type", "Canvas"},
            {"label", plainValue(page.at("title"))},
            {"width", page.at("width")},
            {"height", page.at("height")},
            {"metadata", metadataOfFacts(facts)},
            {"thumbnail", Json::array({imageResource(urlOf(page["layers"][0]), page, true)})},
            {"items", Json::array({{{"id", id + "/painting"},
                                    {"type", "AnnotationPage"},
                                    {"items", Json::array({painting})}}})}};
}

/// IIIF takes only the addresses of these two bodies as rights, and only with http. Empty if `text` has none.
std::string rightsUriIn(const std::string& text) {
    for (const char* site : {"://creativecommons.org/licenses/", "://creativecommons.org/publicdomain/",
                             "://rightsstatements.org/vocab/"}) {
        if (const std::size_t start = text.find(site); start != std::string::npos) {
            std::string uri = "http" + text.substr(start, text.find_first_of(" \n,;)<>\"", start) - start);
            return uri.substr(0, uri.find_last_not_of('.') + 1);
        }
    }
    return {};
}

} // namespace

Json iiifImageService(const std::string& url, const Json& page) {
    const TilePyramid pyramid = pyramidOf(page);
    Json service{{"@context", "http://iiif.io/api/image/3/context.json"},
                 {"id", url},
                 {"type", "ImageService3"},
                 {"protocol", "http://iiif.io/api/image"},
                 {"profile", "level0"},
                 {"width", pyramid.size.width},
                 {"height", pyramid.size.height}};
    if (const int first = pyramid.firstWholeLevel(); first > 0) {
        service["maxWidth"] = std::max(TilePyramid::side, pyramid.sizeAt(first).width);
        service["maxHeight"] = std::max(TilePyramid::side, pyramid.sizeAt(first).height);
    }
    Json factors = Json::array();
    for (int level = pyramid.topLevel(); level >= 0; --level) {
        factors.insert(factors.begin(), 1 << level);
        if (level >= pyramid.firstWholeLevel()) {
            service["sizes"].push_back(
                {{"width", pyramid.sizeAt(level).width}, {"height", pyramid.sizeAt(level).height}});
        }
    }
    service["tiles"] = Json::array(
        {{{"width", TilePyramid::side}, {"height", TilePyramid::side}, {"scaleFactors", factors}}});
    return service;
}

Json iiifManifest(const std::string& baseUrl, const Json& publication) {
    Json manifest{{"@context", "http://iiif.io/api/presentation/3/context.json"},
                  {"id", baseUrl + "manifest.json"},
                  {"type", "Manifest"},
                  {"label", plainValue(publication.at("title"))}};
    std::vector<std::string> credits;
    std::set<std::string> rights;
    for (const Json& page : publication.at("pages")) {
        manifest["items"].push_back(canvasOf(baseUrl, page));
        rights.insert(rightsUriIn(page.at("credit")));
        if (const std::string credit = page.at("credit");
            !credit.empty() && std::ranges::count(credits, credit) == 0) {
            credits.push_back(credit);
        }
    }
    for (const std::string& credit : credits) {
        manifest["requiredStatement"]["label"] = plainValue("Attribution");
        manifest["requiredStatement"]["value"]["none"].push_back(textValue(credit)["none"][0]);
    }
    if (rights.size() == 1 && !rights.begin()->empty()) {
        manifest["rights"] = *rights.begin();
    }
    manifest["thumbnail"] = manifest["items"][0]["thumbnail"];
    manifest["homepage"] = Json::array({{{"id", baseUrl + "index.html"},
                                         {"type", "Text"},
                                         {"label", manifest["label"]},
                                         {"format", "text/html"}}});
    return manifest;
}

} // namespace npc
