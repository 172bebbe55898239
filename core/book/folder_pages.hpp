#pragma once

#include "core/book/page_reading.hpp"
#include "core/labels/labelling.hpp"
#include "core/pagelist/folder_tree.hpp"
#include "core/project/band_locator.hpp"
#include "core/project/project.hpp"
#include "core/project/project_reader.hpp"
#include "core/survey/survey.hpp"

namespace npc {

/// A page with whatever work has been done on it.
struct PageWork {
    PageSource page;
    Project project; ///< Its labels have the page's size, even where there are none.
    std::vector<std::string> warnings{};
    /// Set where the page's photographs were replaced: the work on the old ones, which is not used.
    std::optional<Labelling> earlierWork{};

    bool isPainted() const { return !project.labelling.labels.tiles().empty(); }
};

struct FolderPage {
    std::string name; ///< Empty for a folder's only page.
    /// Throws if the page is bad.
    std::function<PageWork(const Job&)> open;
};

/// Not the copy that lies beside a report.
bool isWorkingProject(const Path& file);
/// The folder's one project; empty if it has none. Throws if it has several.
Path projectAmong(const std::vector<Path>& files);
/// The image called labels or strokes, or NAME-labels where `page` is not empty.
Path labelsAmong(const std::vector<Path>& files, const std::string& page);
/// The project that was saved beside a page's folder or image under the suggested name; empty if there is
/// none.
Path projectBeside(const Path& input);

/// `loaded` is what was read from `file`. Throws if a band or a stroke is lost.
PageWork workInProject(const Path& file, LoadedProject loaded, const Job& job);
/// `labels` may be empty.
PageWork workOnImages(PageSource page, const Path& labels, const Job& job);

/// At least one entry. A page's own labels are the folder's one project, or the project beside it, or else an
/// image of labels beside the bands or one folder up.
std::vector<FolderPage> pagesInFolder(const Path& folder, const PageReading& reading, const Job& job);

} // namespace npc
