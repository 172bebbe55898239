#include "ui/document/book_session.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

BookSession::BookSession(Book book) : book_(std::move(book)), saver_(folder().settingsFile()) {
    saver_.createUnasked(false);
    saveDue_.setSingleShot(true);
    saveDue_.setInterval(800);
    connect(&saveDue_, &QTimer::timeout, this, &BookSession::flush);
    connect(&saver_, &Saver::changed, this, [this, told = QString()]() mutable {
        if (std::exchange(told, saver_.problem()) != saver_.problem() && !told.isEmpty()) {
            emit remarked(tr("The book's classes and method cannot be saved: %1").arg(told));
        }
    });
    connect(&notes_, &Worker::failed, this, &BookSession::remarked);
}

void BookSession::release() {
    if (document_) {
        flush();
        book_.letGoOf(*current_);
    }
    binding_.reset();
    document_.clear();
}

void BookSession::bind(Document& document, int page) {
    document_ = &document;
    current_ = page;
    method_ = document.method();
    bands_ = document.bands().page().bands;
    book_.setLastPage(page);
    if (book_.pattern().bands.empty()) {
        book_.setPattern(document.bands().page());
    }
    binding_ = std::make_unique<QObject>();
    QObject* owner = binding_.get();
    connect(&document.history(), &QUndoStack::indexChanged, owner, [this] {
        edited_ = true;
        flush();
    });
    connect(&document.scores(), &LiveScores::methodChanged, owner, [this] { flush(); });
    connect(&document, &Document::viewChanged, owner, [this] { saveDue_.start(); });
    connect(&document.editor(), &LabelEditor::classKept, owner, [this](const QString& name) {
        emit remarked(tr("%1 is painted on other pages too, so it stays in the book.").arg(name));
    });
    document.editor().keepClasses(book_.classesPaintedBesides(page));
    document.setRuleProvider([self = QPointer(this)] { return self ? self->ruleSource() : nullptr; });
    flush();
}

RuleSourcePtr BookSession::ruleSource() {
    if (!document_) {
        return nullptr;
    }
    takeChanges();
    return beingChecked_.contains(*current_)
               ? beingChecked_.at(*current_)
               : book_.sourceFor(*current_, document_->editor().finishedLabelling(), document_->method());
}

void BookSession::takeChanges() {
    const auto before = book_.rule();
    const PageSource& page = document_->bands().page();
    const Labelling labelling = document_->editor().finishedLabelling();
    const bool otherBands =
        !std::ranges::equal(page.bands, bands_, [](const BandSource& a, const BandSource& b) {
            return a.name == b.name && a.samePixelsAs(b);
        });
    if (otherBands) {
        bands_ = page.bands;
        book_.setPainting(*current_, {page, {}, {{}, LabelMap(page.size())}}, {});
        book_.setPattern(page);
    }
    book_.setClasses(labelling.classes);
    if (std::exchange(method_, document_->method()) != document_->method()) {
        book_.setMethod(page, method_);
    }
    book_.setPainting(*current_, {page, document_->bands().bands(), labelling}, method_.region);
    if (book_.rule() != before) {
        // This may be a call from the midst of the document's own work.
        QMetaObject::invokeMethod(this, [this] { emit ruleChanged(); }, Qt::QueuedConnection);
    }
}

void BookSession::flush() {
    saveDue_.stop();
    if (document_) {
        takeChanges();
        book_.setView(document_->bands().page(), document_->view(), document_->details());
    }
    // Looking at a book leaves nothing in its folder.
    if (edited_ || book_.hasWork()) {
        save();
    }
    emit changed();
}

void BookSession::save() {
    if (std::exchange(savedSettings_, book_.settings()) != book_.settings()) {
        saver_.save(book_.settings());
    }
    if (std::exchange(savedNotes_, book_.notes()) != book_.notes()) {
        notes_.queue([notes = book_.notes(), file = folder().notesFile()](const Worker::Context&) {
            notes.write(file);
            return Worker::Result();
        });
    }
}

Worker::Task BookSession::toggleChecked() {
    const int page = *current_;
    const Path file = folder().checkedFile(page);
    if (isChecked(page)) {
        const auto kept = book_.checkedResultOf(page);
        beingChecked_.erase(page);
        book_.setChecked(page, false);
        tellDocument();
        return [file = kept ? kept->file() : file](const Worker::Context&) {
            std::filesystem::remove(file);
            return Worker::Result();
        };
    }
    const Document::PipelineMaker makePipeline = document_->pipelineMaker();
    const RuleSourcePtr source = ruleSource();
    beingChecked_[page] = source;
    emit changed();
    return [self = QPointer(this), page, file, makePipeline](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        CheckedResult::keep(pipeline, file, context.job);
        return [self, page] {
            if (self && self->beingChecked_.erase(page) > 0) {
                self->book_.setChecked(page, true);
                self->tellDocument();
            }
        };
    };
}

void BookSession::forgetUnfinishedChecks() {
    if (!std::exchange(beingChecked_, {}).empty()) {
        tellDocument();
    }
}

void BookSession::tellDocument() {
    if (document_) {
        emit document_->ruleSourceChanged();
    }
    emit changed();
}

} // namespace npc::ui
