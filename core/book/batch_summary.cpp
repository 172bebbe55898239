#include "core/book/batch_summary.hpp"

#include "core/export/table.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <sstream>

namespace npc {
namespace {

std::optional<double> numberIn(const Json& object, const std::string& key) {
    return object.contains(key) && object[key].is_number() ? std::optional(object[key].get<double>())
                                                           : std::nullopt;
}

std::string remarksOn(const Json& page) {
    return page.value("error",
                      fmt::format("{}", fmt::join(page.value("warnings", std::vector<std::string>()), "; ")));
}

std::string scoredBandOf(const Json& page) {
    return page.contains("scored_band") && page["scored_band"].is_string()
               ? page["scored_band"].get<std::string>()
               : "";
}

std::string captionOf(const Json& page) {
    const std::string band = page.value("band", "");
    const auto npc = numberIn(page, "npc");
    if (!npc) {
        return page.value("painted", false)
                   ? formatted("{}, learnt from its strokes; a score needs two painted classes", band)
                   : formatted("{}, no labels and so no score", band);
    }
    return band == scoredBandOf(page)
               ? formatted("{}, NPC {:.3f} by its own labels", band, *npc)
               : formatted("all bands, by its own labels; {} alone has NPC {:.3f}", scoredBandOf(page), *npc);
}

std::string embeddedPictureOf(const Path& folder, const Json& page) {
    std::ostringstream bytes;
    bytes << std::ifstream(folder / pathFromUtf8(page.value("thumbnail", "")), std::ios::binary).rdbuf();
    return fmt::format(R"(<img alt="" src="{}">)", dataUri("image/png", bytes.str()));
}

std::string linkedPicturesOf(const Json& page) {
    const auto picture = [](const std::string& thumbnail, const std::string& whole, const std::string& text) {
        return fmt::format(R"(<a href="{0}"><img loading="lazy" alt="{2}" title="{2}" src="{1}"></a>)",
                           relativeUrl(whole), relativeUrl(thumbnail), htmlEscaped(text));
    };
    std::string markup =
        picture(page.value("thumbnail", ""), page.value("segmentation", ""), translated("Segmentation"));
    if (page.contains("cleaned_thumbnail") && page["cleaned_thumbnail"].is_string()) {
        const std::string thumbnail = page["cleaned_thumbnail"];
        const std::string caption = translated("Cleaned page (digitally altered)");
        const std::string stem = thumbnail.substr(0, thumbnail.rfind('-'));
        const bool isDeep =
            std::ranges::count(page.value("files", std::vector<std::string>()), stem + ".tif") > 0;
        markup += picture(thumbnail, stem + (isDeep ? ".tif" : ".png"), caption) + "<div>" +
                  htmlEscaped(caption) + "</div>";
    }
    return markup;
}

std::string linksOf(const Json& page) {
    std::string markup;
    for (const std::string& file : page.value("files", std::vector<std::string>())) {
        if (!file.ends_with("thumbnail.png")) {
            markup += fmt::format(R"(<a href="{}">{}</a> )", relativeUrl(file),
                                  htmlEscaped(file.substr(file.find('/') + 1)));
        }
    }
    return markup;
}

/// Null where the page has none of that class.
Json areaIn(const Json& page, const std::string& id) {
    for (const Json& one : page.value(Json::json_pointer("/areas/classes"), Json::array())) {
        if (one.contains("id") && one["id"].dump() == id) {
            return one;
        }
    }
    return {};
}

Table summaryTable(const Json& pages, const ClassList& classes) {
    Table table{{"page", "input", "status", "labelled", "band", "npc", "held_out", "segmentation", "remarks"},
                {}};
    // A page with labels of its own may have further classes.
    std::vector<std::string> ids;
    std::ranges::transform(classes, std::back_inserter(ids),
                           [](const LabelClass& one) { return std::to_string(one.id); });
    for (const Json& page : pages) {
        const Json own = page.value("classes", Json::object());
        for (const auto& entry : own.items()) {
            if (std::ranges::count(ids, entry.key()) == 0) {
                ids.push_back(entry.key());
            }
        }
    }
    for (const std::string& id : ids) {
        table.header.insert(table.header.end(), {"class_" + id, "share_" + id});
    }
    table.header.insert(table.header.end(), {"scored_band", "checked", "doubt", "ppi"});
    constexpr std::array areaFields{"pixels", "spots", "area_mm2", "low_mm2", "high_mm2"};
    for (const std::string& id : ids) {
        std::ranges::for_each(areaFields,
                              [&](const char* field) { table.header.push_back(field + ("_" + id)); });
    }
    for (const Json& page : pages) {
        table.rows.push_back({page.value("page", ""), page.value("input", ""), page.value("status", ""),
                              page.value("labelled", false) ? "yes" : "no", page.value("band", ""),
                              numberIn(page, "npc"), numberIn(page, "held_out"),
                              page.value("segmentation", ""), remarksOn(page)});
        std::vector<Cell>& row = table.rows.back();
        const Json names = page.value("classes", Json::object());
        for (const std::string& id : ids) {
            const LabelClass* like = classes.findByIdOrName(id);
            row.insert(row.end(), {names.value(id, like != nullptr ? like->name : ""),
                                   numberIn(page.value("shares", Json()), id)});
        }
        row.insert(row.end(), {scoredBandOf(page), page.value("checked", false) ? "yes" : "no",
                               numberIn(page, "doubt"), numberIn(page.value("areas", Json()), "ppi")});
        for (const std::string& id : ids) {
            const Json area = areaIn(page, id);
            std::ranges::for_each(areaFields,
                                  [&](const char* field) { row.emplace_back(numberIn(area, field)); });
        }
    }
    return table;
}

} // namespace

Json leftOutRecords(const std::vector<LeftOutFile>& files) {
    Json records = Json::array();
    for (const LeftOutFile& left : files) {
        records.push_back({{"file", nameInBook(left.file)}, {"reason", left.reason}});
    }
    return records;
}

void writeBatchSummary(const Path& folder, const Json& pages, const std::vector<LeftOutFile>& leftOut,
                       const ClassList& classes, const std::string& likeTitle) {
    writeFileAtomically(
        folder / "summary.json",
        jsonText({{"schema", jsonSchema}, {"pages", pages}, {"left_out", leftOutRecords(leftOut)}}));
    writeFileAtomically(folder / "summary.csv", csvFileText(summaryTable(pages, classes)));
    const std::string title = formatted("Pages segmented like {}", likeTitle);
    writeFileAtomically(folder / "contact-sheet.html",
                        htmlPage(title, contactSheetStyle(),
                                 "<h1>" + htmlEscaped(title) + "</h1>\n" +
                                     contactSheetOf(folder, pages, classes, HtmlPictures::Embedded)));
}

const char* contactSheetStyle() {
    return
        R"(body { font: 14px/1.4 system-ui, sans-serif; margin: 24px; color: #1c1c1c; }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: 20px; }
figure { margin: 0; overflow-wrap: anywhere; break-inside: avoid; }
img, .failed { width: 100%; height: 220px; object-fit: contain; background: #eee; }
.failed { display: grid; place-items: center; }
i { display: inline-block; width: 12px; height: 12px; margin: 0 4px 0 12px; }
small { display: block; color: #8a4b00; }
)";
}

std::string contactSheetOf(const Path& folder, const Json& pages, const ClassList& classes,
                           HtmlPictures pictures) {
    std::string body = "<p>" + htmlEscaped(translated("Classes:"));
    for (const LabelClass& one : classes) {
        body +=
            fmt::format(R"(<i style="background: {}"></i>{})", colourText(one.colour), htmlEscaped(one.name));
    }
    body += "</p>\n<main>\n";
    for (const Json& page : pages) {
        std::string picture = "<div class=\"failed\">" + htmlEscaped(page.value("status", "")) + "</div>";
        std::string caption;
        const bool linked = pictures == HtmlPictures::Linked;
        if (page.contains("thumbnail")) {
            picture = linked ? linkedPicturesOf(page) : embeddedPictureOf(folder, page);
            caption =
                page.value("checked", false) ? formatted("Checked; {}", captionOf(page)) : captionOf(page);
        }
        body += fmt::format(
            "<figure>{}<figcaption><strong>{}</strong><br>{}<small>{}</small>{}</figcaption></figure>\n",
            picture, htmlEscaped(page.value("page", "")), htmlEscaped(caption), htmlEscaped(remarksOn(page)),
            linked ? linksOf(page) : "");
    }
    return body + "</main>\n";
}

} // namespace npc
