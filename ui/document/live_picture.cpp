#include "ui/document/live_picture.hpp"

#include "core/pipeline/pictures.hpp"
#include "core/support/translation.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

LivePicture::LivePicture(Document& document) : document_(document) {
    connect(&document, &Document::pageReplaced, this, [this] {
        worker_.cancel();
        granted_.reset();
        show({});
    });
    connect(&document, &Document::ruleSourceChanged, this, &LivePicture::refresh);
    connect(&document, &Document::laterChanged, this, &LivePicture::refresh);
    connect(&document, &Document::viewChanged, this, &LivePicture::refresh);
    connect(&document.editor(), &LabelEditor::editFinished, this, &LivePicture::refresh);
    connect(&document.scores(), &LiveScores::methodChanged, this, &LivePicture::refresh);
    connect(&document.classifier(), &LiveClassifier::changed, this, &LivePicture::refresh);
    connect(&document.bands(), &BandSet::arrived, this, &LivePicture::refresh);
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { show({{}, {{{}, sentence(message).toStdString()}}}); });
}

std::optional<LivePicture::Wish> LivePicture::wish() const {
    const ViewState& view = document_.view();
    if (view.look == Look::Band && !view.falseColour && !view.chequered &&
        !view.levelsOf(view.band).localContrast) {
        return std::nullopt;
    }
    Wish wish;
    wish.inputs.bands = document_.bands().bands();
    wish.classes = document_.editor().classes();
    wish.view.look = view.look;
    wish.view.band = view.band;
    wish.view.levels = view.levels;
    wish.view.falseColour = view.falseColour;
    wish.view.removed = view.removed;
    wish.view.chequered = view.chequered;
    if (view.showsComparison()) {
        wish.inputs.method = document_.method();
        wish.later = document_.later();
        wish.notes = view.look == Look::Changes ? document_.changeNotes() : wish.notes;
    } else if (view.showsResult()) {
        const Labelling labelling = document_.editor().finishedLabelling();
        wish.inputs.labels = labelling.labels;
        wish.inputs.method = document_.method();
        wish.inputs.ruleSource = document_.ruleSource();
        wish.retouches = labelling.retouches;
    }
    return wish;
}

void LivePicture::refresh() {
    const std::optional<Wish> wanted = wish();
    if (wanted == granted_) {
        return;
    }
    worker_.cancel();
    granted_.reset();
    // Within one look, the last picture stays until the next is there.
    if (!wanted || std::exchange(shownLook_, wanted->view.look) != wanted->view.look) {
        show({});
    }
    if (!wanted || (!document_.bands().complete() && document_.bands().loader().busy() &&
                    (wanted->view.look != Look::Band || wanted->view.chequered))) {
        return;
    }
    const bool cleaned = wanted->view.showsCleaning() && !wanted->view.chequered;
    if (cleaned && document_.learntClasses().size() < 3) {
        show({{},
              {{{},
                translated(
                    "For the cleaned page, paint the writing, the bleed-through and the parchment.")}}});
        return;
    }
    if (cleaned && document_.removedClass() == noClass) {
        show({{},
              {{{},
                translated("Nothing is removed. Paint some bleed-through, or choose the class to remove "
                           "under Show.")}}});
        return;
    }
    if (cleaned && document_.usesClassifier() && !document_.classifier().currentRule()) {
        return;
    }
    granted_ = wanted;
    worker_.queue([this, view = wanted->view, band = document_.shownBand(),
                   makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        return [this, picture = pictureOf(pipeline, view, band)] { show(picture); };
    });
}

void LivePicture::show(Picture picture) {
    picture_ = std::move(picture);
    emit changed();
}

} // namespace npc::ui
