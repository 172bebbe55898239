#pragma once

#include "core/import/label_import.hpp"

#include <algorithm>

namespace npc::test {

inline std::vector<std::string> bandNamesOf(const PageSource& page) {
    std::vector<std::string> names;
    std::ranges::transform(page.bands, std::back_inserter(names), &BandSource::name);
    return names;
}

inline LabelMap labelsFor(const PageSource& page, const Path& file) {
    LabelRequest request;
    request.indexImage = file;
    return importLabels(request, LabelTarget::of(page)).labelling.labels;
}

} // namespace npc::test
