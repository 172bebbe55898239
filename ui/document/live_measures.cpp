#include "ui/document/live_measures.hpp"

#include "core/pipeline/area_sheet.hpp"
#include "core/pipeline/spectra_sheet.hpp"
#include "ui/document/document.hpp"

namespace npc::ui {

LiveMeasures::LiveMeasures(Document& document) : document_(document) {
    const auto refresh = [this] {
        refreshAreas();
        refreshSpectra();
    };
    const auto forget = [this] {
        areaWorker_.cancel();
        spectraWorker_.cancel();
        areasAsked_ = areasOf_ = spectraAsked_ = std::nullopt;
        areas_.reset();
        spectra_.reset();
        emit areasChanged();
        emit spectraChanged();
    };
    connect(&document, &Document::pageReplaced, this, forget);
    connect(&document.bands(), &BandSet::listChanged, this, forget);
    connect(&document, &Document::figuresChanged, this, refresh);
    connect(&document, &Document::pinsChanged, this, refresh);
    connect(&document.editor(), &LabelEditor::editFinished, this, refresh);
    connect(&document.editor(), &LabelEditor::classesChanged, this, refresh);
    connect(&document.classifier(), &LiveClassifier::changed, this, refresh);
    for (Worker* worker : {&areaWorker_, &spectraWorker_, &libraryReader_}) {
        connect(worker, &Worker::failed, this, &LiveMeasures::failed);
    }
}

void LiveMeasures::wantAreas(bool wanted) {
    areasWanted_ = wanted;
    refreshAreas();
}

void LiveMeasures::wantSpectra(const QObject* viewer, bool wanted) {
    spectraViewers_.erase(viewer);
    if (wanted) {
        spectraViewers_.insert(viewer);
    }
    refreshSpectra();
}

void LiveMeasures::loadLibrary(const Path& file) {
    libraryReader_.restart([this, file](const Worker::Context&) {
        return [this, file, library = std::make_shared<const SpectralLibrary>(SpectralLibrary::read(file))] {
            library_ = library;
            libraryFile_ = file;
            refreshSpectra();
        };
    });
}

LiveMeasures::Subject LiveMeasures::areaSubject() const {
    const Labelling labelling = document_.editor().finishedLabelling();
    return {{document_.bands().bands(), labelling.labels, document_.method(), document_.ruleSource()},
            labelling};
}

void LiveMeasures::refreshAreas() {
    if (!areasWanted_ || document_.editor().inStroke() || areasAsked_ == areaSubject()) {
        return;
    }
    areaWorker_.cancel();
    areasAsked_.reset();
    // The rule is not learnt a second time here. The classifier says when it has it.
    const bool isLearning = document_.usesClassifier() && !document_.classifier().currentRule();
    if (!document_.bands().complete() || document_.learntClasses().size() < 2) {
        areas_.reset();
    } else if (!isLearning && document_.shownSegmentation()) {
        areasAsked_ = areaSubject();
        areaWorker_.queue([this, makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
            Pipeline pipeline = makePipeline(context.job);
            return [this, sheet = std::make_shared<const AreaSheet>(pipeline)] {
                areas_ = sheet;
                areasOf_ = areasAsked_;
                emit areasChanged();
            };
        });
    }
    emit areasChanged();
}

void LiveMeasures::refreshSpectra() {
    if (spectraViewers_.empty() || document_.editor().inStroke() || !document_.bands().complete()) {
        return;
    }
    const Labelling labelling = document_.editor().finishedLabelling();
    const Subject subject{Inputs::ofForest(document_.bands().bands(), labelling.labels, document_.method()),
                          labelling, document_.pins(), library_};
    if (std::exchange(spectraAsked_, subject) != subject) {
        spectraWorker_.restart(
            [this, subject, makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
                Pipeline pipeline = makePipeline(context.job);
                return [this, sheet = std::make_shared<const SpectraSheet>(pipeline, subject.pins,
                                                                           subject.library.get())] {
                    spectra_ = sheet;
                    emit spectraChanged();
                };
            });
    }
}

} // namespace npc::ui
