#include "core/page/finding.hpp"

#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {

bool Dismissal::covers(const Finding& finding) const {
    return kind == finding.kind &&
           (box && finding.box ? 2 * (*box & *finding.box).area() > finding.box->area() : box == finding.box);
}

bool Inspection::isInDoubt() const {
    constexpr double leastWeight = 0.15;
    return weight() >= leastWeight;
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
    if (checkedShare < 1) {
        text += (text.empty() ? "" : " ") +
                formatted("The page is very large, so {}% of it was checked, at evenly spread places.",
                          std::max(1, static_cast<int>(100 * checkedShare)));
    }
    return text;
}

} // namespace npc
