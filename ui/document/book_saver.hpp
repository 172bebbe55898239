#pragma once

#include "core/book/book_writer.hpp"
#include "ui/support/worker.hpp"

#include <QTimer>

namespace npc::ui {

/// Writes a book's own files on a thread of its own, for as long as this window is the book's one writer.
class BookSaver : public QObject {
    Q_OBJECT
public:
    /// Without a `writer`, the book is read-only.
    explicit BookSaver(std::shared_ptr<BookWriter> writer);

    /// Empty while it can save.
    QString readOnlyReason() const;
    void save(const Book& book);
    /// Calls `then` once all is written, or the disk has not answered for some seconds.
    void whenIdle(QObject* owner, const std::function<void()>& then);

signals:
    void failed(const QString& message);
    /// Another writer has taken the book.
    void becameReadOnly();

private:
    void submit();

    std::shared_ptr<BookWriter> writer_;
    std::optional<Book> waiting_; ///< Until it has been written.
    std::optional<std::pair<BookNotes, Project>> newest_;
    QString problem_;
    QTimer retry_;
    Worker worker_;
};

} // namespace npc::ui
