#pragma once

#include "core/book/book.hpp"
#include "ui/document/saver.hpp"

#include <QPointer>
#include <QTimer>

namespace npc::ui {

class Document;

/// Keeps a book in step with the page of it that is open, and its settings on the disk.
class BookSession : public QObject {
    Q_OBJECT
public:
    explicit BookSession(Book book);

    const Book& book() const { return book_; }
    const BookFolder& folder() const { return *book_.folder(); }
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
    void takeChanges();
    void save();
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
    std::optional<Project> savedSettings_;
    BookNotes savedNotes_;
    Saver saver_;
    QTimer saveDue_;
    Worker notes_;
};

} // namespace npc::ui
