#include "ui/window/page_turner.hpp"

#include "ui/document/book_session.hpp"
#include "ui/support/qt_text.hpp"

#include <QPointer>

namespace npc::ui {

PageTurner::PageTurner(BookSession& session, Guard whenSafe, Receiver receiver)
    : session_(session), whenSafe_(std::move(whenSafe)), receiver_(std::move(receiver)) {
    connect(&reader_, &Worker::failed, this, [this](const QString& message) {
        const int page = wanted_;
        const bool goesOn = onward_ != 0 && exists(page + onward_);
        if (goesOn) {
            turnTo(page + onward_, onward_);
        }
        emit failed(page, message, !goesOn);
    });
}

bool PageTurner::exists(int page) const {
    return page >= 0 && page < std::ssize(session_.folder().pages());
}

PageTurner::ReadPage PageTurner::readPage(const BookFolder& folder, int page, const std::string& whyReadOnly,
                                          const Job& job) {
    const Path file = folder.workFileOf(page);
    if (isProjectFile(file)) {
        // The labels are the point of a project, so it opens even where bands are missing.
        Fit fit = Fit::Same;
        const OpenProject opened(
            file, [&](Project& project) { fit = folder.link(project, file, page, job); }, whyReadOnly, job);
        if (fit != Fit::Replaced) {
            ReadPage read{
                page, {opened.located.page, opened.loaded.project, opened.warnings()}, opened, true};
            read.work.page.title = folder.pages()[page].name;
            if (fit == Fit::Assumed) {
                read.work.warnings.push_back(assumedFitMessage(read.work.page.title));
            }
            if (opened.loaded.damage.empty() && !isWritable(file.parent_path()) &&
                file != folder.newProjectOf(page)) {
                read.file.reset();
            }
            return read;
        }
    }
    return {page, folder.read(page, job), {}, false};
}

void PageTurner::turnBy(int step) {
    turnTo((reader_.busy() || waiting_ ? wanted_ : session_.current().value_or(0)) + step, step);
}

void PageTurner::turnTo(int page, int onward) {
    if (!exists(page)) {
        return;
    }
    wanted_ = page;
    onward_ = onward;
    waiting_.reset();
    reader_.cancel();
    if (page == session_.current()) {
        return;
    }
    reader_.queue(
        [this, page, folder = session_.book().folder(),
         whyReadOnly = session_.saver().readOnlyReason().toStdString()](const Worker::Context& context) {
            const auto read = std::make_shared<ReadPage>(readPage(*folder, page, whyReadOnly, context.job));
            return [this, read] {
                waiting_ = std::move(*read);
                whenSafe_([self = QPointer(this)] {
                    if (self) {
                        self->handOver();
                    }
                });
            };
        });
}

void PageTurner::handOver() {
    if (!waiting_) {
        return;
    }
    const ReadPage read = *std::exchange(waiting_, std::nullopt);
    const int step = read.page < session_.current().value_or(0) ? -1 : 1;
    session_.release();
    const PageWork work = session_.book().joined(read.work);
    ReadyPage ready{bandsFor(work.page, work.project.view.band), work.project,
                    toQt(work.warnings) +
                        toQt(work.page.isSynthetic() ? std::vector<std::string>() : work.page.warnings),
                    read.file};
    SavingInBook& saving = ready.inBook.emplace(SavingInBook{session_.folder().newProjectOf(read.page)});
    if (read.hasProject) {
        saving.own.emplace(read.work, work);
    }
    if (work.earlierWork) {
        ready.earlierWork = work.earlierWork;
        saving.prepare = [file = saving.file, store = session_.folder().store()] { setAside(file, store); };
    }
    receiver_(std::move(ready), read.page);
    readAhead(read.page + step);
}

std::shared_ptr<BandSet> PageTurner::bandsFor(const PageSource& page, const std::string& first) {
    const std::shared_ptr<BandSet> ahead = std::exchange(ahead_, nullptr);
    const auto isSame = [](const BandSource& a, const BandSource& b) {
        return a.name == b.name && a.samePixelsAs(b) && a.plane->stamp == b.plane->stamp;
    };
    return ahead && std::ranges::equal(ahead->page().bands, page.bands, isSame)
               ? ahead
               : std::make_shared<BandSet>(page, first);
}

void PageTurner::readAhead(int page) {
    aheadReader_.cancel();
    if (exists(page)) {
        // A bad page is told of when it is turned to.
        aheadReader_.queue([this, page, folder = session_.book().folder()](const Worker::Context& context) {
            return [this, read = folder->read(page, context.job.silent())] {
                const PageWork work = session_.book().joined(read);
                ahead_ = std::make_shared<BandSet>(work.page, work.project.view.band);
            };
        });
    }
}

} // namespace npc::ui
