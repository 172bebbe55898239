#include "ui/window/page_opener.hpp"

#include "core/book/book_folder.hpp"
#include "core/cache/band_loading.hpp"
#include "core/demo/sample_files.hpp"
#include "core/pagelist/page_guess.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/atomic_file.hpp"
#include "ui/dialogs/bands_dialog.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/importer.hpp"

#include <QInputDialog>
#include <QProgressDialog>

namespace npc::ui {

PageOpener::PageOpener(QWidget* window, Receiver receiver) : window_(window), receiver_(std::move(receiver)) {
    progressDue_.setSingleShot(true);
    progressDue_.setInterval(600);
    connect(&progressDue_, &QTimer::timeout, this, [this] {
        progress_ = new QProgressDialog(tr("Opening the page…"), tr("Cancel"), 0, 0, window_);
        connect(progress_, &QProgressDialog::canceled, this, &PageOpener::stop);
        progress_->show();
    });
    connect(&worker_, &Worker::failed, this, &PageOpener::fail);
    connect(&worker_, &Worker::busyChanged, this, [this] {
        if (!busy()) {
            stop();
        }
    });
}

void PageOpener::run(Worker::Task task) {
    if (pending_) {
        stop();
    }
    worker_.restart(std::move(task));
    if (!progress_ && !progressDue_.isActive()) {
        progressDue_.start();
    }
}

void PageOpener::openSample() {
    run([this](const Worker::Context& context) {
        const SampleFiles sample = installedSample(context.job);
        OpenRequest request{{sample.bands}};
        request.labels.indexImage = sample.strokes;
        return [this, request] { open(request); };
    });
}

void PageOpener::openProject(const OpenRequest& request) {
    run([this, request, current = openProject_](const Worker::Context& context) -> Worker::Result {
        if (isSameFile(request.inputs.front(), current)) {
            return {};
        }
        const OpenProject opened(request.inputs.front(), request.bandsIn, context.job);
        ImportedLabels imported = importOver(opened.loaded.project.labelling, request.labels,
                                             LabelTarget::of(opened.located.page), context.job);
        std::ranges::copy(opened.warnings(), std::back_inserter(imported.warnings));
        // The labels are the point of a project, so it opens whatever has become of its bands.
        return [this, opened, imported] {
            const Project& project = opened.loaded.project;
            handOver(
                {std::make_shared<BandSet>(opened.located.page, project.view.band), project,
                 toQt(imported.warnings), opened,
                 imported.labelling != project.labelling ? std::optional(imported.labelling) : std::nullopt});
        };
    });
}

void PageOpener::handOver(ReadyPage ready) {
    ready.requests = std::exchange(requests_, {});
    ready.captures = std::exchange(captures_, {});
    ready.references = std::exchange(references_, {});
    receiver_(ready);
}

void PageOpener::open(const OpenRequest& request) {
    requests_ = request.captures;
    captures_.clear();
    references_ = {};
    run([this, request](const Worker::Context& context) -> Worker::Result {
        if (request.inputs.size() == 1 && isProjectFile(request.inputs.front())) {
            return [this, request] { openProject(request); };
        }
        refusePackedBook(request.inputs.empty() ? Path() : request.inputs.front());
        const bool plain = request.inputs.size() == 1 && request.labels.files().empty() &&
                           request.page.empty() && request.captures.empty() && !request.reading.onePage;
        if (request.asBook || (plain && looksLikeBook(request.inputs.front()))) {
            return bookOrQuestion(request, context.job);
        }
        if (const Path project = plain ? projectBeside(request.inputs.front()) : Path(); !project.empty()) {
            return [this, project] { openProject({{project}}); };
        }
        // The commands keep to the stored values unless told; the window takes the likelier reading.
        ReadingChoices reading = request.reading;
        reading.alphaAsBand = std::max(reading.alphaAsBand, ReadingChoices::Alpha::WhereItIsData);
        reading.gains = true;
        Survey survey = surveyInputs(request.inputs, request.labels.files(), context.job, reading);
        if (!survey.ways.empty()) {
            return [this, request, survey] { askHowToRead(request, survey); };
        }
        setAside(survey, request.captures);
        const bool anyBand =
            std::ranges::any_of(survey.candidates, [](const Candidate& one) { return one.band.has_value(); });
        if (!anyBand || !survey.inDoubt() || !request.page.empty()) {
            return [this, request, page = proposedPage(survey, request.page)] {
                readLabels(page, request.labels);
            };
        }
        return [this, request, survey] {
            references_.flats = survey.flat.empty() ? std::nullopt : std::optional(survey.flat);
            references_.darks = survey.dark.empty() ? std::nullopt : std::optional(survey.dark);
            auto* dialog = new BandsDialog(survey, window_);
            connect(dialog, &QDialog::accepted, this, [this, dialog, request] {
                captures_ = capturesOf(dialog->strays(), Origin::Aligned);
                readLabels(dialog->page(), request.labels);
            });
            openDialog(dialog);
        };
    });
}

Worker::Result PageOpener::bookOrQuestion(const OpenRequest& request, const Job& job) {
    const Path folder = recordedPath(request.inputs.front());
    if (const std::optional<Survey> first = doubtfulFirstPage(folder, request.reading, job)) {
        return [this, request, first] { askHowToRead(request, *first); };
    }
    return [this, folder, reading = request.reading] { emit bookFound(pathText(folder), reading); };
}

void PageOpener::askHowToRead(const OpenRequest& request, const Survey& survey) {
    auto* dialog = new QInputDialog(window_);
    dialog->setWindowTitle(tr("Choose the Cube"));
    dialog->setLabelText(tr("This file can be read in several ways. Which is the page?"));
    QStringList texts;
    std::ranges::transform(survey.ways, std::back_inserter(texts),
                           [](const DoubtfulReading::Way& way) { return toQt(way.text); });
    dialog->setComboBoxItems(texts);
    connect(dialog, &QInputDialog::textValueSelected, this,
            [this, request, texts, ways = survey.ways](const QString& text) {
                OpenRequest decided = request;
                decided.reading = ways.at(texts.indexOf(text)).choices;
                open(decided);
            });
    openDialog(dialog);
}

void PageOpener::readLabels(const PageSource& page, const LabelRequest& request) {
    run([this, page, request](const Worker::Context& context) -> Worker::Result {
        ImportedLabels imported{{ClassList::forNewPage(), LabelMap(page.size())}, {}};
        try {
            imported = importOver(imported.labelling, request, LabelTarget::of(page), context.job);
        } catch (const UnrotatedLabels&) {
            LabelRequest turned = request;
            turned.unrotated = true;
            return [this, page, turned] {
                offerToTurnLabels(window_, [this, page, turned] { readLabels(page, turned); });
            };
        }
        return [this, page, imported] {
            Project project;
            project.labelling = imported.labelling;
            project.view.look = page.bands.front().fromColour && offersLook(page, Look::OwnColours)
                                    ? Look::OwnColours
                                    : Look::Band;
            // The status bar says for good that a page is synthetic.
            load(page, project,
                 toQt(imported.warnings) +
                     toQt(page.isSynthetic() ? std::vector<std::string>() : page.warnings));
        };
    });
}

void PageOpener::load(const PageSource& page, const Project& project, const QStringList& warnings) {
    pending_ = std::make_unique<BandSet>(page, "");
    BandSet& bands = *pending_;
    // A small page is read whole first, so that a bad file cannot replace what is open. A large one is
    // shown with its first band.
    const bool small = fitsInMemory(bands.page().bands);
    connect(&bands, &BandSet::arrived, this, [this, &bands, small, project, warnings] {
        if (!small || bands.complete()) {
            // The pending set cannot be handed on, as this is a call from its own signal.
            const auto ready = std::make_shared<BandSet>(bands);
            stop();
            handOver({ready, project, warnings});
        }
    });
    connect(&bands, &BandSet::failed, this, [this, &bands](int index) { fail(bands.failure(index)); });
    connect(&bands.loader(), &Worker::progressed, this, [this, &bands, small](double fraction) {
        showProgress(small ? fraction : fraction * bands.count());
    });
}

void PageOpener::showProgress(double fraction) {
    if (progress_) {
        progress_->setMaximum(100);
        progress_->setValue(std::min(99, cvRound(fraction * 100)));
    }
}

void PageOpener::fail(const QString& message) {
    stop();
    showError(window_, tr("The page could not be opened."), message);
}

void PageOpener::stop() {
    if (pending_) {
        // This may be a call from one of its own signals.
        disconnect(pending_.get(), nullptr, this, nullptr);
        pending_->loader().cancel();
        pending_->setParent(this);
        pending_.release()->deleteLater();
    }
    worker_.cancel();
    progressDue_.stop();
    if (progress_) {
        progress_->hide();
        std::exchange(progress_, nullptr)->deleteLater();
    }
}

} // namespace npc::ui
