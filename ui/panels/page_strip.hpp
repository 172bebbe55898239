#pragma once

#include <QWidget>

class QListWidget;
class QPushButton;

namespace npc::ui {

class BookReview;
class BookSession;

/// The pages of a book from top to bottom, each with its thumbnail and its state.
class PageStrip : public QWidget {
    Q_OBJECT
public:
    PageStrip(BookSession& session, BookReview& review);

    /// What is written under a page's thumbnail, after its name.
    QString stateOf(int page) const;

signals:
    void pageChosen(int page);
    void listWanted();

private:
    class PagePainter;

    void refresh();

    BookSession& session_;
    BookReview& review_;
    QListWidget* list_;
    QPushButton* next_;
    int shown_ = -1;
};

} // namespace npc::ui
