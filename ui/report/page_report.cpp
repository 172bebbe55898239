#include "ui/report/page_report.hpp"

#include "core/project/project_writer.hpp"
#include "ui/report/report_content.hpp"

namespace npc::ui {

std::string writePageReport(const Path& file, Pipeline& pipeline, const Project& project, const Job& job) {
    requireReportName(file);
    const Path copy = projectOfReport(file);
    ReportData data(pipeline.scores(), project.labelling.retouches, project.details, pipeline.chosenBand(),
                    pipeline.page().source.files(),
                    "npc score " + shellQuoted("./" + toUtf8(copy.filename())), job.part(0, 0.2));
    Project frozen = project;
    frozen.snapshots.clear();
    addChecksums(frozen.files, job.part(0.2, 0.4));
    ProjectWriter(copy).save(frozen);
    data.addFiles({copy});
    return writeReport(file, std::move(data), pipeline, project, job.part(0.4, 1));
}

} // namespace npc::ui
