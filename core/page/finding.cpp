#include "core/page/finding.hpp"

#include "core/labels/shapes.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {

void Mark::decide(LabelMap& retouches, bool keep) const {
    const int side = 1 << level;
    Shape shape;
    for (const cv::Point pixel : pixels) {
        for (int y = pixel.y * side; y < (pixel.y + 1) * side; ++y) {
            shape.push_back({y, pixel.x * side, (pixel.x + 1) * side});
        }
    }
    std::ranges::sort(shape, {}, [](const Span& span) { return std::pair(span.y, span.first); });
    shape.erase(std::ranges::unique(shape, {}, [](const Span& span) { return std::pair(span.y, span.first); })
                    .begin(),
                shape.end());
    // Earlier decisions on its neighbours stand.
    paint(retouches, shape, keep ? keptAs : removedAs, noClass);
}

bool Mark::isDecidedIn(const LabelMap& retouches) const {
    return std::ranges::all_of(
        pixels, [&](cv::Point pixel) { return retouches.at(pixel * (1 << level)) != noClass; });
}

std::string placeText(cv::Rect box) {
    return formatted("{} × {} pixels from x {}, y {}", box.width, box.height, box.x, box.y);
}

std::string placeText(const Finding& finding) {
    return finding.box ? placeText(*finding.box) : translated("The whole page");
}

bool Dismissal::covers(const Finding& finding) const {
    return kind == finding.kind &&
           (box && finding.box ? 2 * (*box & *finding.box).area() > finding.box->area() : box == finding.box);
}

bool Inspection::isInDoubt() const {
    constexpr double leastWeight = 0.15;
    return weight() >= leastWeight;
}

void Inspection::add(const Inspection& more) {
    std::ranges::copy(more.findings, std::back_inserter(findings));
    std::ranges::stable_sort(findings, std::greater(), &Finding::weight);
    dismissed += more.dismissed;
    unlisted += more.unlisted;
    checkedShare = std::min(checkedShare, more.checkedShare);
}

int Inspection::openMarks() const {
    return unlisted + static_cast<int>(std::ranges::count_if(
                          findings, [](const Finding& one) { return one.mark != nullptr; }));
}

Inspection Inspection::without(const std::vector<Dismissal>& dismissals) const {
    Inspection open = *this;
    open.dismissed += static_cast<int>(std::erase_if(open.findings, [&](const Finding& finding) {
        return std::ranges::any_of(dismissals, [&](const Dismissal& one) { return one.covers(finding); });
    }));
    return open;
}

std::string Inspection::omissions() const {
    std::string text =
        dismissed > 0 ? counted(dismissed, "{} finding was dismissed.", "{} findings were dismissed.") : "";
    if (unlisted > 0) {
        text += (text.empty() ? "" : " ") + counted(unlisted, "{} smaller doubtful mark is not listed.",
                                                    "{} smaller doubtful marks are not listed.");
    }
    if (checkedShare < 1) {
        text += (text.empty() ? "" : " ") +
                formatted("The page is very large, so {}% of it was checked, at evenly spread places.",
                          std::max(1, static_cast<int>(100 * checkedShare)));
    }
    return text;
}

} // namespace npc
