#pragma once

#include "core/book/page_review.hpp"
#include "ui/support/worker.hpp"

#include <QImage>
#include <QTimer>

#include <deque>

namespace npc::ui {

class BookSession;

/// The thumbnails of a book's pages, and how the rule fares on them. Unasked, it looks only at the pages that
/// are in view or near the open one.
class BookReview : public QObject {
    Q_OBJECT
public:
    explicit BookReview(BookSession& session);

    PageReview of(int page) const { return reviews_.contains(page) ? reviews_.at(page) : PageReview(); }
    /// False where the review is of an earlier rule.
    bool isCurrent(int page) const { return current_.contains(page); }
    /// Among the pages whose review is current.
    std::optional<int> leastSure() const;
    /// Null until it has been read, which this sets off.
    QImage thumbnail(int page);

    /// Reviews every page, and then calls `then`.
    void reviewAll(const std::function<void()>& then);
    /// Gives way to the pen, and goes on a little later.
    void pause();
    void noteFailure(int page, const QString& message);
    Worker& worker() { return all_; }

signals:
    void changed();

private:
    Worker::Task reviewing(std::vector<int> pages, bool evenIfLarge, const std::function<void()>& then);
    void reviewNearby();
    void readNextThumbnail();

    BookSession& session_;
    std::map<int, PageReview> reviews_;
    std::set<int> current_;
    std::map<int, QImage> thumbnails_;
    std::deque<int> wantedThumbnails_;
    QTimer due_;
    Worker nearby_{Worker::Priority::Background};
    Worker all_{Worker::Priority::Spare};
    Worker thumbnailer_{Worker::Priority::Background};
};

} // namespace npc::ui
