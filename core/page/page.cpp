#include "core/page/page.hpp"

#include <algorithm>

namespace npc {

std::vector<int> LoadedPage::capturedIndices() const {
    std::vector<int> indices;
    for (int index = 0; index < std::ssize(bands); ++index) {
        if (!page.bands[index].derivation && bands[index]) {
            indices.push_back(index);
        }
    }
    return indices;
}

std::vector<int> LoadedPage::mixable() const {
    std::vector<int> indices = capturedIndices();
    const auto isLuma = [&](int index) { return page.bands[index].channel == channel::luma; };
    if (!std::ranges::all_of(indices, isLuma)) {
        std::erase_if(indices, isLuma);
    }
    return indices;
}

std::vector<BandPtr> LoadedPage::bandsAt(const std::vector<int>& indices) const {
    std::vector<BandPtr> chosen;
    std::ranges::transform(indices, std::back_inserter(chosen), [&](int index) { return bands[index]; });
    return chosen;
}

std::vector<ValueSummary> summariesOf(const std::vector<BandPtr>& bands) {
    std::vector<ValueSummary> summaries;
    std::ranges::transform(bands, std::back_inserter(summaries),
                           [](const BandPtr& band) { return band->summary(); });
    return summaries;
}

} // namespace npc
