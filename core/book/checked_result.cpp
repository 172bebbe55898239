#include "core/book/checked_result.hpp"

#include "core/project/project_reader.hpp"
#include "core/project/project_writer.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/overview.hpp"

#include <set>

namespace npc {

void CheckedResult::keep(Pipeline& pipeline, const Path& file, const Job& job) {
    const PageSource& page = pipeline.page().source;
    Project kept;
    kept.labelling = {pipeline.page().labelling.classes,
                      segmentAll(pipeline.unretouched(), page.size(), cv::Rect({}, page.size()), job)};
    kept.method = pipeline.method();
    kept.method.band = page.bands[pipeline.chosenBand()].name;
    kept.setPage(page);
    createFolder(file.parent_path());
    ProjectWriter(file).save(kept);
}

const Project& CheckedResult::project() const {
    return project_.get([this] {
        LoadedProject loaded = readProject(file_);
        if (loaded.anythingLost) {
            throw Error(loaded.damage);
        }
        return std::move(loaded.project);
    });
}

RuleSource::Applied CheckedResult::ruleFor(const PageSource& page, const Job& /*job*/) const {
    const LabelMap& found = project().labelling.labels;
    if (found.size() != page.size()) {
        throw FileError(file_,
                        translated("the page has changed its size since it was checked; take the mark off"));
    }
    std::set<ClassId> ids(classes_.begin(), classes_.end());
    std::ranges::copy(found.classes(), std::inserter(ids, ids.end()));
    return {
        {.classes = {ids.begin(), ids.end()}, .inputs = {}, .fixed = std::make_shared<const LabelMap>(found)},
        {0}};
}

int CheckedResult::bandFor(const PageSource& page, const Job& /*job*/) const {
    const auto found = std::ranges::find(page.bands, project().method.band, &BandSource::name);
    return found == page.bands.end() ? 0 : static_cast<int>(found - page.bands.begin());
}

std::string CheckedResult::origin() const {
    return translated("as it was checked");
}

} // namespace npc
