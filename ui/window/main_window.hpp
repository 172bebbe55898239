#pragma once

#include "core/pagelist/page_list.hpp"
#include "ui/window/page_opener.hpp"

#include <QMainWindow>

class QStackedWidget;

namespace npc::ui {

class BookControls;
class FileMenu;
class NoticeBar;
class Workspace;

/// Wires the parts together: the welcome view or one workspace, and the menus that need no page.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    PageOpener& opener() { return opener_; }
    /// Null while nothing is open.
    Workspace* workspace() const { return workspace_; }

    /// Null unless the open page is one of a book.
    BookControls* book() const { return book_.get(); }
    void closePage();
    void resetLayout();
    /// Looks for unsaved work. Unless the user asked, it only mentions what it finds.
    void offerRecovery(bool asked);

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void whenSafeToLeave(const std::function<void()>& then);
    /// Calls `then` with no page open, unless the user decides to stay.
    void leavePage(const std::function<void()>& then);
    void showProjectFile();
    void addHelpMenu();
    void showPage(const ReadyPage& ready);
    /// Stores `list` first, if there is one.
    void openBook(const Path& folder, const ReadingChoices& reading,
                  const std::optional<PageList>& list = {});
    void closeBook();

    PageOpener opener_;
    QStackedWidget* views_;
    Workspace* workspace_ = nullptr;
    FileMenu* fileMenu_;
    QMenu* helpMenu_ = nullptr;
    NoticeBar* recovery_;
    std::unique_ptr<BookControls> book_;
    Worker bookReader_;
    Worker finder_;
};

} // namespace npc::ui
