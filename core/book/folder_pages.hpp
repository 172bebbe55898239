#pragma once

#include "core/book/page_reading.hpp"
#include "core/labels/labelling.hpp"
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

    bool isPainted() const { return !project.labelling.labels.tiles().empty(); }
};

struct FolderPage {
    std::string name; ///< Empty for a folder's only page.
    /// Throws if the page is bad.
    std::function<PageWork(const Job&)> open;
};

/// The files of a folder and of the folder of captures that it holds or is; or the one file that it is.
std::vector<Path> filesAround(const Path& input);
/// The folder's one project; empty if it has none. Throws if it has several.
Path projectAmong(const std::vector<Path>& files);
/// The image called labels or strokes, or NAME-labels where `page` is not empty.
Path labelsAmong(const std::vector<Path>& files, const std::string& page);
/// The project that was saved beside a page's folder or image under the suggested name; empty if there is
/// none.
Path projectBeside(const Path& input);

/// Throws if a band or a stroke is lost. `searchFolder` is as for locateBands.
PageWork workInProject(const Path& file, const Path& searchFolder, const Job& job);
/// `labels` may be empty.
PageWork workOnImages(PageSource page, const Path& labels, const Job& job);

/// At least one entry. A page's own labels are the folder's one project, or the project beside it, or else an
/// image of labels beside the bands or one folder up.
std::vector<FolderPage> pagesInFolder(const Path& folder, const PageReading& reading, const Job& job);

} // namespace npc
