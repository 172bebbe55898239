#include "core/book/checked_result.hpp"

#include "core/book/class_joining.hpp"
#include "core/book/stamps.hpp"
#include "core/project/project_reader.hpp"
#include "core/project/project_writer.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/overview.hpp"

#include <set>

namespace npc {

ClassList CheckedResult::keep(Pipeline& pipeline, const Path& file, const Job& job) {
    const PageSource& page = pipeline.page().source;
    Project kept;
    kept.labelling = {pipeline.page().labelling.classes,
                      segmentAll(pipeline.unretouched(), page.size(), cv::Rect({}, page.size()), job)};
    kept.labelling.classes = classesInUse(kept.labelling);
    kept.method = pipeline.method();
    kept.method.setAim({});
    kept.method.band = page.bands[pipeline.chosenBand()].name;
    kept.setPage(page);
    addChecksums(kept.files, job.silent());
    createFolder(file.parent_path());
    ProjectWriter(file).save(kept);
    return kept.labelling.classes;
}

const Project& CheckedResult::project() const {
    return project_.get([this] {
        LoadedProject loaded = readProject(file_);
        if (loaded.anythingLost) {
            throw Error(loaded.damage);
        }
        loaded.project.labelling.remap(mapping_);
        return std::move(loaded.project);
    });
}

RuleSource::Applied CheckedResult::ruleFor(const PageSource& page, const Job& /*job*/) const {
    const LabelMap& found = project().labelling.labels;
    if (found.size() != page.size()) {
        throw FileError(file_,
                        translated("the page has changed its size since it was checked; take the mark off"));
    }
    return {{.classes = classes(), .inputs = {}, .fixed = std::make_shared<const LabelMap>(found)}, {0}};
}

std::vector<ClassId> CheckedResult::classes() const {
    std::set<ClassId> ids(learnt_.begin(), learnt_.end());
    ids.insert(used_.begin(), used_.end());
    return {ids.begin(), ids.end()};
}

std::string CheckedResult::stamp() const {
    try {
        Project pixels;
        pixels.labelling = {{}, readProject(file_).project.labelling.labels};
        pixels.labelling.remap(mapping_);
        return stampOfWork(pixels);
    } catch (const Error& error) {
        return error.what();
    }
}

int CheckedResult::bandFor(const PageSource& page, const Job& /*job*/) const {
    const auto found = std::ranges::find(page.bands, project().method.band, &BandSource::name);
    return found == page.bands.end() ? 0 : static_cast<int>(found - page.bands.begin());
}

std::string CheckedResult::origin() const {
    return translated("as it was checked");
}

} // namespace npc
