#pragma once

#include "ui/document/book_saver.hpp"

#include <QPointer>
#include <QTimer>
#include <QUndoStack>

namespace npc::ui {

class Document;

/// Keeps a book in step with the page of it that is open, and its settings on the disk.
class BookSession : public QObject {
    Q_OBJECT
public:
    /// Without a `writer`, the book is read-only.
    BookSession(Book book, std::shared_ptr<BookWriter> writer);

    const Book& book() const { return book_; }
    const BookFolder& folder() const { return *book_.folder(); }
    BookSaver& saver() { return saver_; }
    /// Empty until the first page is shown.
    std::optional<int> current() const { return current_; }

    /// Before the document takes up another page, or goes.
    void release();
    /// The document now holds this page, as the book joined it.
    void bind(Document& document, int page);
    /// Takes in all that has changed, and saves it.
    void flush();

    bool isChecked(int page) const { return book_.checkedResultOf(page) || beingChecked_.contains(page); }
    /// Returns the work of marking the open page as checked, or of taking the mark off.
    Worker::Task toggleChecked();
    /// That work has ended, done or not.
    void forgetUnfinishedChecks();

signals:
    void changed();
    void ruleChanged();
    void remarked(const QString& message);

private:
    /// The undo stack of a page that is not open, and the work that it ends with.
    struct ParkedHistory {
        std::unique_ptr<QUndoStack> stack;
        Labelling labelling;
    };

    void takeChanges();
    void protectClasses();
    RuleSourcePtr ruleSource();
    void tellDocument();

    Book book_;
    std::optional<int> current_;
    QPointer<Document> document_;
    std::unique_ptr<QObject> binding_; ///< The owner of the connections to the document.
    // As the page came, or as they were last taken in.
    Method method_;
    std::vector<BandSource> bands_;
    /// The rule that each of these pages had when it was marked, until its result is kept.
    std::map<int, RuleSourcePtr> beingChecked_;
    bool edited_ = false;
    std::map<int, ParkedHistory> histories_;
    BookSaver saver_;
    QTimer saveDue_;
};

} // namespace npc::ui
