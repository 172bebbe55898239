#pragma once

#include "ui/tools/examining_tool.hpp"

#include <QActionGroup>

#include <memory>

namespace npc::ui {

class Document;

/// The tools, their actions and their options.
class Toolbox : public QObject {
    Q_OBJECT

public:
    explicit Toolbox(Document& document);

    /// One for each tool of the tool bar.
    QList<QAction*> actions() const { return actions_.actions().mid(0, inToolBar_); }
    QAction* actionFor(ExaminingTool::Purpose purpose) const {
        return actions_.actions().at(inToolBar_ - 1 + static_cast<int>(purpose));
    }
    /// Null for the hand, which moves the view.
    Tool* tool() const { return current_; }
    void cancel();

    const ToolOptions& options() const { return options_; }
    void setBrushSize(int size);
    /// By a step that grows with the brush.
    void growBrush(int direction);
    void setTolerance(int percent);
    QAction* protectAction() const { return protect_; }
    /// Checked while the tools paint retouches.
    QAction* retouchAction() const { return retouch_; }
    /// Those that are remembered from page to page.
    void resetOptions();

signals:
    void changed();
    void examined(ExaminingTool::Purpose purpose, cv::Point2d from, cv::Point2d to, bool isFinished);
    /// How to use the tool, or what it has just done.
    void hinted(const QString& hint);

private:
    void add(const QString& text, const QString& iconName, const QKeySequence& key, const QString& hint,
             std::unique_ptr<Tool> tool);

    ToolOptions options_;
    std::vector<std::unique_ptr<Tool>> tools_;
    bool brushSettled_ = false; ///< Once the user has painted or chosen a size, it no longer follows the pen.
    int inToolBar_ = 0;
    Tool* current_ = nullptr;
    QAction* protect_ = nullptr;
    QAction* retouch_ = nullptr;
    QActionGroup actions_{nullptr};
};

} // namespace npc::ui
