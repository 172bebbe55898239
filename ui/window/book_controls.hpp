#pragma once

#include "core/book/batch.hpp"
#include "core/web/publication.hpp"
#include "ui/document/book_review.hpp"
#include "ui/document/book_session.hpp"
#include "ui/window/page_turner.hpp"

#include <QMenu>

namespace npc::ui {

class PageStrip;
class Workspace;

/// An open book: its menu, its strip of pages, and its runs. It lives until another page or book is opened.
class BookControls : public QObject {
    Q_OBJECT
public:
    /// Puts a page on the screen, and returns what holds it.
    using Shower = std::function<Workspace&(const ReadyPage&)>;

    /// Without a `writer`, the book is read-only. `news` is told with the first page.
    BookControls(Book book, std::shared_ptr<BookWriter> writer, const QStringList& news, Shower show);
    ~BookControls() override;

    BookSession& session() { return session_; }
    PageTurner& turner() { return turner_; }
    QMenu* menu() { return &menu_; }
    /// In the background, with all strokes so far.
    void exportPages(BatchRequest request);

signals:
    /// Not one page could be opened.
    void unreadable(const QString& message);
    /// The book is to be opened again with this list.
    void pageListChosen(const npc::PageList& list);

private:
    void fillMenu();
    void showPage(ReadyPage ready, int page);
    void moveIn(Workspace& workspace);
    void offerEarlierWork(const Labelling& earlier);
    void offerPageList();
    void editPageList();
    void toggleChecked();
    void paintNext();
    void rankBands();
    bool hasRule();
    void publishPages(const PublishRequest& request);
    /// A run reads the pages from the disk, so it waits for the last stroke and the last check to get there.
    void whenWorkIsOnDisk(const std::function<void()>& start);

    BookSession session_;
    BookReview review_;
    PageTurner turner_;
    Shower show_;
    Workspace* workspace_ = nullptr;
    QPointer<PageStrip> strip_;
    QStringList news_; ///< To be told with the next page.
    QMenu menu_;
    Worker ranker_{Worker::Priority::Background};
    Worker runner_{Worker::Priority::Background};
};

} // namespace npc::ui
