#include "ui/window/exporter.hpp"

#include "core/analysis/warnings.hpp"
#include "core/codex/batch.hpp"
#include "core/compare/page_statistics.hpp"
#include "core/export/page_images.hpp"
#include "core/learn/classifier.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "ui/charts/chart_files.hpp"
#include "ui/report/picture_key.hpp"
#include "ui/report/report_content.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

struct Exporter::State {
    LoadedPage loaded;
    Project project;
    Analysis live;
    int shown = 0;

    /// The live scores may be a stroke behind, so an export brings them up to date itself.
    ScoreSheet sheet(const Job& job, bool withStatistics) const {
        requireScorable(project.labelling, project.settings, loaded.page.title);
        Analysis analysis =
            analyse(loaded.bands, project.labelling.labels, project.settings, &live, job.silent());
        if (withStatistics) {
            addPageStatistics(analysis, loaded.page, job.silent());
        }
        return {loaded.page, project.labelling.classes, std::move(analysis)};
    }

    const BandPtr& band(int index) const {
        if (!loaded.bands[index]) {
            throw Error(formatted("{} has not been read", loaded.page.bands[index].name));
        }
        return loaded.bands[index];
    }

    Segmentation segmentation(const Job& job, std::optional<int> index = {}) const {
        if (project.settings.allBands) {
            requireScorable(project.labelling, project.settings, loaded.page.title);
            return Classifier(loaded.captured(), project.labelling.labels, project.settings, job.silent())
                .segmentation();
        }
        return sheet(job, false).segmentationBy(index.value_or(shown), band(index.value_or(shown)));
    }
};

Exporter::Exporter(Document& document) : document_(document) {
    connect(&worker_, &Worker::failed, this, &Exporter::failed);
    connect(&worker_, &Worker::busyChanged, this, &Exporter::startNext);
}

QString Exporter::obstacleToScores() const {
    try {
        requireScorable(document_.editor().labelling(), document_.scores().settings(),
                        document_.bands().page().title);
    } catch (const Error& error) {
        return error.what();
    }
    return document_.bands().band(document_.shownBand()) ? QString()
                                                         : tr("The band in view has not been read yet.");
}

void Exporter::exportLabels(const Path& file) {
    start(file, [file](const State& state, const Job& job) {
        writeImage(file, labelsImage(state.loaded.page, state.project.labelling), job);
    });
}

void Exporter::exportMasks(const Path& file) {
    start(file.parent_path(), [file](const State& state, const Job& job) {
        if (writeMasks(file, state.loaded.page, state.project.labelling, state.loaded.page.files(), job)
                .empty()) {
            throw Error(translated("nothing is painted, so there are no masks"));
        }
    });
}

void Exporter::exportSegmentation(const Path& file) {
    startImage(file, [](const State& state, const Job& job) {
        return segmentationImage(state.loaded.page, state.project.labelling.classes, state.segmentation(job));
    });
}

void Exporter::exportPicture(const Path& file, bool withLegend) {
    const bool segmented = obstacleToScores().isEmpty();
    start(file, [=](const State& state, const Job& job) {
        const ViewState& view = state.project.view;
        Layers layers;
        for (const std::string& name : view.falseColour
                                           ? std::vector(view.falseColour->begin(), view.falseColour->end())
                                           : std::vector{view.band}) {
            layers.emplace_back(state.band(state.loaded.page.indexOf(name)), view.levelsOf(name));
        }
        const bool overlaid =
            segmented && view.overlay.mode != OverlayMode::Off && view.overlay.mode < OverlayMode::Doubt;
        const ClassList& classes = state.project.labelling.classes;
        const StreamedImage picture = pictureImage(state.loaded.page, layers, classes, view.overlay,
                                                   overlaid ? state.segmentation(job) : Segmentation());
        writeImage(file,
                   withKey(cropped(picture, state.project.settings.region),
                           withLegend && overlaid ? classes : ClassList()),
                   job);
    });
}

void Exporter::exportIsolated(const Path& file, ClassId id) {
    startImage(file, [id](const State& state, const Job& job) {
        return isolatedImage(state.loaded.page, state.segmentation(job), id);
    });
}

void Exporter::exportCleaned(const Path& file, Cleaning cleaning) {
    startImage(file, [cleaning](const State& state, const Job& job) {
        const PageSource& page = state.loaded.page;
        const Segmentation segmentation = state.segmentation(job);
        std::vector<BandPtr> channels;
        std::ranges::transform(bandsToClean(page, state.shown), std::back_inserter(channels),
                               [&](int index) { return state.band(index); });
        const Cleaning usual = usualCleaning(state.project.labelling, segmentation,
                                             state.project.settings.regionOf(page.size()), cleaning.removed);
        return cleanedImage(page, channels, state.project.labelling.classes, segmentation,
                            cleaning.parchment != noClass ? cleaning : usual);
    });
}

void Exporter::exportBand(const Path& file) {
    startImage(file, [file](const State& state, const Job&) {
        return bandImage(state.loaded.page, state.shown, state.band(state.shown), file);
    });
}

void Exporter::exportScores(const Path& file) {
    start(file, [file](const State& state, const Job& job) {
        if (extensionOf(file) != ".json" && extensionOf(file) != ".csv") {
            throw FileError(file, translated("the name must end in .csv or .json"));
        }
        const ScoreSheet sheet = state.sheet(job, true);
        writeFileAtomically(file, extensionOf(file) == ".json" ? sheet.json() : csvFileText(sheet.table()));
    });
}

void Exporter::exportReport(const Path& file) {
    start(file, [file](const State& state, const Job& job) {
        requireReportName(file);
        const ScoreSheet sheet = state.sheet(job, true);
        const int best = sheet.analysis.bestBand().value_or(state.shown);
        const Segmentation segmentation = state.segmentation(job, best);
        // A project changes with every stroke, so the report names a copy that does not.
        Project frozen = state.project;
        frozen.snapshots.clear();
        addChecksums(frozen.files, job.part(0, 0.2));
        const Path copy = projectOfReport(file);
        ReportData data(sheet, frozen.details, best, state.loaded.page.files(),
                        "npc score " + shellQuoted("./" + toUtf8(copy.filename())), job.part(0.2, 0.4));
        ProjectWriter(copy).save(frozen);
        data.addFiles({copy});
        writeReport(file, data, state.band(best), segmentation, job.part(0.4, 1));
    });
}

void Exporter::exportChart(const Path& file, const std::shared_ptr<const Chart>& chart) {
    start(file, [file, chart](const State&, const Job&) {
        if (extensionOf(file) != ".png" && extensionOf(file) != ".svg") {
            throw FileError(file, translated("the name must end in .png or .svg"));
        }
        const QSize size(640, 380);
        writeFileAtomically(file, extensionOf(file) == ".svg"
                                      ? chartSvg(*chart, size, true)
                                      : encoded(chartImage(*chart, size, 3, true), "PNG"));
    });
}

void Exporter::runBatch(const std::vector<Path>& folders, const Path& output) {
    const BatchRequest request{folders, output, document_.bands().page(), document_.autosave().project(),
                               document_.view().followBest ? "" : document_.view().band};
    waiting_.emplace_back([this, request](const Worker::Context& context) {
        return [this, place = pathText(request.output),
                outcome = npc::runBatch(
                    request, [](const std::string&) {}, context.job)] {
            emit remarked(tr("Pages done: %1. Still current: %2. Failed: %3. See contact-sheet.html and "
                             "summary.csv in %4")
                              .arg(outcome.done)
                              .arg(outcome.skipped)
                              .arg(outcome.failed)
                              .arg(place));
        };
    });
    startNext();
}

void Exporter::startImage(const Path& file, std::function<StreamedImage(const State&, const Job&)> make) {
    start(file, [file, make = std::move(make)](const State& state, const Job& job) {
        writeImage(file, cropped(make(state, job), state.project.settings.region), job);
    });
}

void Exporter::start(const Path& file, std::function<void(const State&, const Job&)> write) {
    const State state{{document_.bands().page(), document_.bands().bands()},
                      document_.autosave().project(),
                      document_.scores().analysis(),
                      document_.shownBand()};
    waiting_.emplace_back([this, file, write = std::move(write), state](const Worker::Context& context) {
        refuseToOverwrite(file, state.loaded.page.files());
        write(state, context.job);
        return [this, file] { emit finished(tr("Exported to %1").arg(pathText(file))); };
    });
    startNext();
}

void Exporter::startNext() {
    if (!worker_.busy() && !waiting_.empty()) {
        Worker::Task task = std::move(waiting_.front());
        waiting_.pop_front();
        worker_.queue(std::move(task));
    }
}

void Exporter::cancelAll() {
    waiting_.clear();
    worker_.cancel();
}

} // namespace npc::ui
