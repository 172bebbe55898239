#include "core/book/book_report.hpp"

#include "core/book/batch_summary.hpp"
#include "core/export/html_text.hpp"
#include "core/page/method_settings.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"

#include <fmt/ranges.h>

namespace npc {
namespace {

constexpr const char* reportStyle = R"(table { border-collapse: collapse; margin-bottom: 16px; }
th, td { padding: 3px 10px; text-align: left; border-bottom: 1px solid #ddd; }
td.score { text-align: right; font-variant-numeric: tabular-nums; }
)";

std::string element(const char* tag, const std::string& text) {
    return fmt::format("<{0}>{1}</{0}>", tag, htmlEscaped(text));
}

std::string scoreCell(std::optional<double> score) {
    return score
               ? fmt::format(
                     R"html(<td class="score" style="background: rgba(0, 114, 178, {:.2f})">{:.3f}</td>)html",
                     *score * *score * 0.45, *score)
               : R"(<td class="score">–</td>)";
}

std::string rankingMarkup(const BookRanking& ranking) {
    std::string markup = "<table><tr>" + element("th", translated("Band")) +
                         element("th", translated("Held out")) + element("th", translated("Mean NPC"));
    std::ranges::for_each(ranking.pages, [&](const std::string& page) { markup += element("th", page); });
    for (const BookRanking::Row& band : ranking.bands) {
        markup += "</tr>\n<tr>" + element("th", band.name) + scoreCell(band.meanHeldOut()) +
                  scoreCell(band.meanNpc());
        std::ranges::for_each(band.npc, [&](std::optional<double> npc) { markup += scoreCell(npc); });
    }
    return markup + "</tr></table>\n";
}

std::string factsMarkup(const Json& pages, const Book& book, const BookRanking& ranking) {
    const Project& settings = book.settings();
    const auto count = [&](const auto& holds) { return std::to_string(std::ranges::count_if(pages, holds)); };
    std::vector<std::pair<std::string, std::string>> facts;
    facts.reserve(detailFields.size());
    for (const DetailField& field : detailFields) {
        facts.emplace_back(translated(field.label), settings.details.*field.member);
    }
    facts.insert(
        facts.end(),
        {{translated("Segmented"),
          settings.method.allBands ? translated("By shape and tone") : translated("By one band")},
         {translated("Learnt from"), fmt::format("{}", fmt::join(ranking.pages, ", "))},
         {translated("Pages"), std::to_string(pages.size())},
         {translated("Checked"), count([](const Json& page) { return page.value("checked", false); })},
         {translated("With warnings"),
          count([](const Json& page) { return !page.value("warnings", Json::array()).empty(); })},
         {translated("Without a result"),
          count([](const Json& page) { return page.at("status") != "done"; })},
         {translated("Program"), fmt::format("NPC Studio {}", programVersion())},
         {translated("Method"), paperCitation()}});
    for (const Setting& setting : methodSettings()) {
        if (setting.describe) {
            facts.push_back(setting.describe(settings.method));
        }
    }
    std::string markup = "<table>";
    for (const auto& [name, value] : facts) {
        markup += value.empty() ? "" : "<tr>" + element("th", name) + element("td", value) + "</tr>\n";
    }
    return markup + "</table>\n";
}

std::string leftOutMarkup(const std::vector<LeftOutFile>& leftOut) {
    std::string markup;
    for (const Json& left : leftOutRecords(leftOut)) {
        markup += "<tr>" + element("td", left["file"]) + element("td", left["reason"]) + "</tr>\n";
    }
    return markup.empty()
               ? ""
               : element("h2", translated("Files that are in no page")) + "<table>" + markup + "</table>\n";
}

} // namespace

std::string findingOf(const BookRanking& ranking) {
    const BookRanking::Row& best = ranking.bands.front();
    if (!best.meanHeldOut()) {
        return formatted("The band {} has the highest NPC. Paint two classes on a second page to learn "
                         "whether that holds for the book.",
                         best.name);
    }
    return formatted(
        "The band {} carries best from page to page: a rule from the other pages gives NPC {:.3f} on a "
        "page that it has not seen, as the mean of {} pages. Each page's own NPC follows.",
        best.name, *best.meanHeldOut(),
        std::ranges::count_if(best.heldOut, [](const auto& one) { return one.has_value(); }));
}

void writeBookReport(const Path& folder, const Json& pages, const std::vector<LeftOutFile>& leftOut,
                     const Book& book, const Job& job) {
    const BookRanking& ranking = book.rule()->ranking(job);
    const std::string& shelfmark = book.settings().details.shelfmark;
    const std::string title = !shelfmark.empty() ? shelfmark
                              : book.folder()    ? book.folder()->title()
                                                 : translated("Pages of a book");
    const std::string body =
        element("h1", title) +
        (book.pattern().isSynthetic()
             ? element("p", translated("These are synthetic sample pages, not photographs of a manuscript."))
             : "") +
        factsMarkup(pages, book, ranking) + element("h2", translated("Bands")) +
        element("p", findingOf(ranking)) + rankingMarkup(ranking) + element("h2", translated("Pages")) +
        contactSheetOf(folder, pages, book.settings().labelling.classes, HtmlPictures::Linked) +
        leftOutMarkup(leftOut);
    writeFileAtomically(
        folder / "report.html",
        htmlPage(title, std::string(contactSheetStyle()) + reportStyle, body, HtmlPictures::Linked));
    writeFileAtomically(folder / "bands.csv", csvFileText(ranking.table()));
}

} // namespace npc
