#include "ui/document/book_review.hpp"

#include "core/support/error.hpp"
#include "core/view/source_preview.hpp"
#include "ui/document/book_session.hpp"
#include "ui/support/qt_images.hpp"

#include <numeric>

namespace npc::ui {

BookReview::BookReview(BookSession& session) : session_(session) {
    due_.setSingleShot(true);
    due_.setInterval(1200);
    connect(&due_, &QTimer::timeout, this, &BookReview::reviewNearby);
    connect(&session, &BookSession::ruleChanged, this, [this] {
        current_.clear();
        all_.cancel();
        pause();
        emit changed();
    });
    connect(&thumbnailer_, &Worker::busyChanged, this, &BookReview::readNextThumbnail);
}

std::optional<int> BookReview::leastSure() const {
    std::map<int, PageReview> current = reviews_;
    std::erase_if(current, [this](const auto& entry) { return !isCurrent(entry.first); });
    return leastSurePage(session_.book(), current);
}

void BookReview::pause() {
    nearby_.cancel();
    due_.start();
}

void BookReview::noteFailure(int page, const QString& message) {
    reviews_[page] = {.error = message.toStdString()};
    emit changed();
}

Worker::Task BookReview::reviewing(std::vector<int> pages, bool evenIfLarge,
                                   const std::function<void()>& then) {
    std::erase_if(pages, [&](int page) { return isCurrent(page) && (!evenIfLarge || reviews_[page].doubt); });
    return [this, pages, evenIfLarge, then, book = session_.book()](const Worker::Context& context) {
        parallelFor(
            static_cast<int>(pages.size()), context.job,
            [&](int index) {
                context.post(
                    [this, page = pages[index],
                     review = PageReview::of(book, pages[index], context.job.silent(), evenIfLarge)] {
                        reviews_[page] = review;
                        current_.insert(page);
                        emit changed();
                    });
            },
            1);
        return then;
    };
}

void BookReview::reviewNearby() {
    constexpr int reach = 10;
    std::vector<int> pages;
    for (int step = 0; step <= 2 * reach && session_.current() && !all_.busy(); ++step) {
        const int page = *session_.current() + (step % 2 == 1 ? (step + 1) / 2 : -step / 2);
        if (page >= 0 && page < std::ssize(session_.folder().pages())) {
            pages.push_back(page);
        }
    }
    nearby_.restart(reviewing(pages, false, {}));
}

void BookReview::reviewAll(const std::function<void()>& then) {
    std::vector<int> pages(session_.folder().pages().size());
    std::iota(pages.begin(), pages.end(), 0);
    nearby_.cancel();
    all_.restart(reviewing(pages, true, then));
}

QImage BookReview::thumbnail(int page) {
    if (thumbnails_.contains(page)) {
        return thumbnails_.at(page);
    }
    // The last to be asked for are in view; those of long ago have been scrolled past.
    constexpr std::size_t mostWaiting = 16;
    if (std::ranges::count(wantedThumbnails_, page) == 0) {
        wantedThumbnails_.push_back(page);
    }
    if (wantedThumbnails_.size() > mostWaiting) {
        wantedThumbnails_.pop_front();
    }
    readNextThumbnail();
    return {};
}

void BookReview::readNextThumbnail() {
    if (thumbnailer_.busy() || wantedThumbnails_.empty()) {
        return;
    }
    const int page = wantedThumbnails_.front();
    wantedThumbnails_.pop_front();
    thumbnails_[page] = {};
    thumbnailer_.queue([this, page,
                        folder = session_.book().folder()](const Worker::Context& context) -> Worker::Result {
        try {
            const Page read{folder->read(page, context.job.silent()).page, {}};
            const std::vector<int> own = read.ownBands();
            QImage picture;
            previewSources(
                {&read.source.bands[own[(own.size() - 1) / 2]], 1}, {160, 160},
                [&](int, const cv::Mat& greys) { picture = toImage(greys); }, context.job);
            return [this, page, picture] {
                thumbnails_[page] = picture;
                emit changed();
            };
        } catch (const Error& error) {
            return [this, page, message = QString::fromUtf8(error.what())] { noteFailure(page, message); };
        }
    });
}

} // namespace npc::ui
