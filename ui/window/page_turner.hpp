#pragma once

#include "core/book/book_folder.hpp"
#include "ui/window/page_opener.hpp"

namespace npc::ui {

class BookSession;

/// Reads the page of a book that is asked for, and then the next one ahead of time.
class PageTurner : public QObject {
    Q_OBJECT
public:
    /// Calls its argument once the open page's work is safe.
    using Guard = std::function<void(const std::function<void()>&)>;
    using Receiver = std::function<void(ReadyPage, int page)>;

    PageTurner(BookSession& session, Guard whenSafe, Receiver receiver);

    /// If the page is bad, goes on `onward` pages further, unless that is 0.
    void turnTo(int page, int onward = 0);
    /// From the page that was last asked for.
    void turnBy(int step);

signals:
    /// `last` where no other page will be tried.
    void failed(int page, const QString& message, bool last);

private:
    struct ReadPage {
        int page = 0;
        PageWork work;
        std::optional<OpenProject> file;
        bool hasProject = false;
    };

    /// On the worker's thread.
    static ReadPage readPage(const BookFolder& folder, int page, const std::string& whyReadOnly,
                             const Job& job);
    void handOver();
    std::shared_ptr<BandSet> bandsFor(const PageSource& page, const std::string& first);
    void readAhead(int page);
    bool exists(int page) const;

    BookSession& session_;
    Guard whenSafe_;
    Receiver receiver_;
    int wanted_ = 0;
    int onward_ = 0;
    std::optional<ReadPage> waiting_; ///< Holds its project's lock.
    std::shared_ptr<BandSet> ahead_;
    Worker reader_;
    Worker aheadReader_{Worker::Priority::Background};
};

} // namespace npc::ui
