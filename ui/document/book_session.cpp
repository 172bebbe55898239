#include "ui/document/book_session.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

BookSession::BookSession(Book book, std::shared_ptr<BookWriter> writer)
    : book_(std::move(book)), saver_(std::move(writer)) {
    saveDue_.setSingleShot(true);
    saveDue_.setInterval(800);
    connect(&saveDue_, &QTimer::timeout, this, &BookSession::flush);
    connect(&saver_, &BookSaver::failed, this, &BookSession::remarked);
    connect(&saver_, &BookSaver::becameReadOnly, this, [this] {
        if (document_) {
            document_->autosave().setReadOnly(saver_.readOnlyReason());
        }
    });
}

void BookSession::release() {
    if (document_) {
        document_->editor().endStroke();
        flush();
        book_.letGoOf(*current_);
        if (document_->history().count() > 0) {
            histories_[*current_] = {document_->swapHistory(std::make_unique<QUndoStack>()),
                                     document_->editor().labelling()};
        }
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
    // The steps fit only the work that they led to. Another program may have changed the project since.
    if (auto parked = histories_.extract(page);
        parked && parked.mapped().labelling.labels == document.editor().labels() &&
        parked.mapped().labelling.retouches == document.editor().retouches()) {
        document.swapHistory(std::move(parked.mapped().stack));
    }
    if (!saver_.readOnlyReason().isEmpty()) {
        document.autosave().setReadOnly(saver_.readOnlyReason());
    }
    binding_ = std::make_unique<QObject>();
    QObject* owner = binding_.get();
    connect(&document, &Document::edited, owner, [this] {
        edited_ = true;
        flush();
    });
    connect(&document.scores(), &LiveScores::methodChanged, owner, [this] { flush(); });
    connect(&document, &Document::viewChanged, owner, [this] { saveDue_.start(); });
    connect(&document.editor(), &LabelEditor::classKept, owner, [this](const QString& name) {
        emit remarked(
            tr("%1 is painted on other pages or is part of a checked page, so it stays in the book.")
                .arg(name));
    });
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
        protectClasses();
        book_.setView(document_->bands().page(), document_->view(), document_->details());
    }
    // Looking at a book leaves nothing in its folder.
    if (edited_ || book_.hasWork()) {
        saver_.save(book_);
    }
    emit changed();
}

void BookSession::protectClasses() {
    std::set<ClassId> needed = book_.classesUsedBesides(*current_);
    // Which classes a page that is being checked has is not known yet.
    for (const LabelClass& one : beingChecked_.empty() ? ClassList() : document_->editor().classes()) {
        needed.insert(one.id);
    }
    document_->editor().keepClasses(needed);
    document_->editor().reserveIds(book_.notes().usedIds);
}

Worker::Task BookSession::toggleChecked() {
    const int page = *current_;
    const Path file = folder().checkedFile(page);
    if (isChecked(page)) {
        const auto kept = book_.checkedResultOf(page);
        beingChecked_.erase(page);
        book_.setUnchecked(page);
        tellDocument();
        return [file = kept ? kept->file() : file](const Worker::Context&) {
            std::filesystem::remove(file);
            return Worker::Result();
        };
    }
    const Document::PipelineMaker makePipeline = document_->pipelineMaker();
    const RuleSourcePtr source = ruleSource();
    beingChecked_[page] = source;
    protectClasses();
    emit changed();
    return [self = QPointer(this), page, file, makePipeline](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        return [self, page, file, classes = CheckedResult::keep(pipeline, file, context.job)] {
            if (self && self->beingChecked_.erase(page) > 0) {
                self->book_.setChecked(page, file, classes);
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
        protectClasses();
        emit document_->ruleSourceChanged();
    }
    emit changed();
}

} // namespace npc::ui
