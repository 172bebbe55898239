#include "core/batch/batch_summary.hpp"

#include "core/export/html_text.hpp"
#include "core/export/table.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

namespace npc {
namespace {

constexpr const char* sheetStyle =
    R"(body { font: 14px/1.4 system-ui, sans-serif; margin: 24px; color: #1c1c1c; }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: 20px; }
figure { margin: 0; overflow-wrap: anywhere; break-inside: avoid; }
img, .failed { width: 100%; height: 220px; object-fit: contain; background: #eee; }
.failed { display: grid; place-items: center; }
i { display: inline-block; width: 12px; height: 12px; margin: 0 4px 0 12px; }
small { display: block; color: #8a4b00; }
)";

std::optional<double> numberIn(const Json& object, const std::string& key) {
    return object.contains(key) && object[key].is_number() ? std::optional(object[key].get<double>())
                                                           : std::nullopt;
}

std::string remarksOn(const Json& page) {
    return page.value("error",
                      fmt::format("{}", fmt::join(page.value("warnings", std::vector<std::string>()), "; ")));
}

Table summaryTable(const Json& pages, const ClassList& classes) {
    Table table{{"page", "input", "status", "labelled", "band", "npc", "held_out", "segmentation", "remarks"},
                {}};
    for (const LabelClass& one : classes) {
        table.header.insert(table.header.end(),
                            {fmt::format("class_{}", one.id), fmt::format("share_{}", one.id)});
    }
    for (const Json& page : pages) {
        table.rows.push_back({page.value("page", ""), page.value("input", ""), page.value("status", ""),
                              page.value("labelled", false) ? "yes" : "no", page.value("band", ""),
                              numberIn(page, "npc"), numberIn(page, "held_out"),
                              page.value("segmentation", ""), remarksOn(page)});
        for (const LabelClass& one : classes) {
            table.rows.back().insert(
                table.rows.back().end(),
                {one.name, numberIn(page.value("shares", Json()), std::to_string(one.id))});
        }
    }
    return table;
}

std::string contactSheet(const Path& folder, const Json& pages, const ClassList& classes,
                         const std::string& likeTitle) {
    const std::string title = translated("Pages segmented like ") + likeTitle;
    std::string body = "<h1>" + htmlEscaped(title) + "</h1>\n<p>Classes:";
    for (const LabelClass& one : classes) {
        body +=
            fmt::format(R"(<i style="background: {}"></i>{})", colourText(one.colour), htmlEscaped(one.name));
    }
    body += "</p>\n<main>\n";
    for (const Json& page : pages) {
        std::string picture = "<div class=\"failed\">" + htmlEscaped(page.value("status", "")) + "</div>";
        std::string caption;
        if (page.contains("thumbnail")) {
            std::ostringstream bytes;
            bytes << std::ifstream(folder / pathFromUtf8(page.value("thumbnail", "")), std::ios::binary)
                         .rdbuf();
            picture = fmt::format(R"(<img alt="" src="{}">)", dataUri("image/png", bytes.str()));
            const auto npc = numberIn(page, "npc");
            caption = page.value("band", "") + (npc ? formatted(", NPC {:.3f} by its own labels", *npc)
                                                    : translated(", no labels and so no score"));
        }
        body += fmt::format(
            "<figure>{}<figcaption><strong>{}</strong><br>{}<small>{}</small></figcaption></figure>\n",
            picture, htmlEscaped(page.value("page", "")), htmlEscaped(caption), htmlEscaped(remarksOn(page)));
    }
    return htmlPage(title, sheetStyle, body + "</main>\n");
}

} // namespace

void writeBatchSummary(const Path& folder, const Json& pages, const ClassList& classes,
                       const std::string& likeTitle) {
    writeFileAtomically(folder / "summary.json", jsonText({{"schema", jsonSchema}, {"pages", pages}}));
    writeFileAtomically(folder / "summary.csv", csvFileText(summaryTable(pages, classes)));
    writeFileAtomically(folder / "contact-sheet.html", contactSheet(folder, pages, classes, likeTitle));
}

} // namespace npc
