#pragma once

#include "core/labels/labelling.hpp"
#include "core/survey/survey.hpp"

namespace npc {

struct PageAndLabels {
    PageSource page;
    std::optional<Labelling> labels;
    std::vector<std::string> warnings;
    std::optional<Labelling> retouched{}; ///< Of a project that has retouches and no labels.
};

struct FolderPage {
    std::string name; ///< Empty for a folder's only page.
    /// Throws if the page is bad.
    std::function<PageAndLabels(const Job&)> open;
};

/// At least one entry. A page's own labels are the folder's one project, or else an image called
/// labels or strokes (NAME-labels, where there are several pages), beside the bands or one folder up.
std::vector<FolderPage> pagesInFolder(const Path& folder, const Job& job);

/// Changes when anything that pagesInFolder could read changes.
std::string stampOfFolder(const Path& folder);

} // namespace npc
