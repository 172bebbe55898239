#include "core/page/page.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {

std::vector<int> Page::captured() const {
    std::vector<int> indices;
    for (int index = 0; index < std::ssize(source.bands); ++index) {
        if (!source.bands[index].derivation) {
            indices.push_back(index);
        }
    }
    return indices;
}

std::vector<int> Page::ownBands() const {
    std::vector<int> indices = captured();
    std::erase_if(indices, [this](int index) { return source.bands[index].origin() != Origin::Own; });
    return indices.empty() ? captured() : indices;
}

std::vector<int> Page::frontBands() const {
    std::vector<int> indices = captured();
    std::erase_if(indices, [this](int index) { return source.bands[index].origin() == Origin::Back; });
    return indices.empty() ? captured() : indices;
}

std::vector<int> Page::mixable() const {
    std::vector<int> indices = frontBands();
    const auto isLuma = [&](int index) { return source.bands[index].channel == channel::luma; };
    if (!std::ranges::all_of(indices, isLuma)) {
        std::erase_if(indices, isLuma);
    }
    return indices;
}

std::vector<BandPtr> Page::bandsAt(const std::vector<int>& indices) const {
    std::vector<BandPtr> chosen;
    for (const int index : indices) {
        if (!chosen.emplace_back(bands[index])) {
            throw Error(formatted("{} has not been read", source.bands[index].name));
        }
    }
    return chosen;
}

std::vector<BandPtr> Page::capturedSoFar() const {
    std::vector<int> indices = frontBands();
    std::erase_if(indices, [this](int index) { return !bands[index]; });
    return bandsAt(indices);
}

std::vector<ValueSummary> summariesOf(const std::vector<BandPtr>& bands) {
    std::vector<ValueSummary> summaries;
    std::ranges::transform(bands, std::back_inserter(summaries),
                           [](const BandPtr& band) { return band->summary(); });
    return summaries;
}

} // namespace npc
