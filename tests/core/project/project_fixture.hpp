#pragma once

#include "core/labels/shapes.hpp"
#include "core/project/open_project.hpp"
#include "core/survey/survey.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {

/// A project with something in every field, saved as page/leaf.npc beside page/bands.
class Projects : public InFolder {
protected:
    Projects() {
        write("page/bands/דף_450nm.tif", noise(size, CV_8U, 0, 256, 1));
        write("page/bands/φύλλο_550nm.png", noise(size, CV_8U, 0, 256, 2));
        project.setPage(proposedPage(surveyInputs({path("page/bands")})));
        addChecksums(project.files);
        project.labelling = {ClassList::forNewPage(), LabelMap(size)};
        project.labelling.classes.set({7, "דיו, μελάνι, encre effacée", 0x123456});
        for (int step = 0; step < 6; ++step) {
            edit(project, step);
        }
        project.snapshots.push_back({4, "Première passe", "2026-01-02T03:04:05Z", project.labelling});
        edit(project, 6);
        project.details = {"Βιβλιοθήκη", "כתב יד 12", "12r", "Zoé", "line one\nline \"two\""};
        project.method.bins = {64, ValueRange{0.5, 200}};
        project.method.pair = {1, 3};
        project.view.band = "φύλλο_550nm";
        project.view.levels["דף_450nm"] = {ValueRange{3, 99}, 1.7, true};
        project.view.overlay.hidden = {2};
        project.camera = {{100.25, 50}, 3};
        ProjectWriter(file).save(project);
    }

    /// The same edit for the same step: a long stroke across many tiles, and a note that tells the step.
    static void edit(Project& target, int step) {
        cv::RNG random(step + 1);
        const auto anywhere = [&] {
            return cv::Point2d(random.uniform(0, target.size().width),
                               random.uniform(0, target.size().height));
        };
        LabelMap& labels = target.labelling.labels;
        paint(labels, brushShape(anywhere(), anywhere(), 25, labels.grid().bounds()),
              static_cast<ClassId>(step % 4));
        target.title = std::to_string(step);
    }

    /// As it would be after opening, when the relative paths have done their work.
    static Project comparable(Project read) {
        std::ranges::for_each(read.files, [](FileRecord& record) { record.relative.clear(); });
        return read;
    }

    cv::Size size{1100, 800};
    Path file = path("page/leaf.npc");
    Project project;
};

} // namespace npc::test
