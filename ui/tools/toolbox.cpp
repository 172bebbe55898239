#include "ui/tools/toolbox.hpp"

#include "ui/document/document.hpp"
#include "ui/support/widgets.hpp"
#include "ui/tools/brush_tool.hpp"
#include "ui/tools/click_tools.hpp"
#include "ui/tools/outline_tools.hpp"

#include <QSettings>

namespace npc::ui {

Toolbox::Toolbox(Document& document) {
    using std::make_unique;
    const auto tell = [this](const QString& text) { emit hinted(text); };
    add(tr("&Brush"), "brush", Qt::Key_B, tr("Drag to paint. Hold Alt to erase."),
        make_unique<BrushTool>(document, options_, BrushTool::Kind::Brush));
    add(tr("&Smart Brush"), "smart-brush", Qt::Key_W,
        tr("Start on a line or just beside it, and only pixels like that line are painted."),
        make_unique<SmartBrushTool>(document, options_));
    add(tr("&Eraser"), "eraser", Qt::Key_E, tr("Drag to erase."),
        make_unique<BrushTool>(document, options_, BrushTool::Kind::Eraser));
    add(tr("&Lasso"), "lasso", Qt::Key_L, tr("Draw round an area to fill it."),
        make_unique<OutlineTool>(document, options_, OutlineTool::Kind::Lasso));
    add(tr("&Polygon"), "polygon", Qt::Key_P, tr("Click the corners, then double-click or press Enter."),
        make_unique<OutlineTool>(document, options_, OutlineTool::Kind::Polygon));
    add(tr("Rec&tangle"), "rectangle", Qt::Key_O, tr("Drag out a rectangle to fill it."),
        make_unique<RectangleTool>(document, options_, RectangleTool::Kind::Fill));
    add(tr("&Fill"), "fill", Qt::Key_F, tr("Click to fill the pixels that look like that one. Esc cancels."),
        make_unique<FillTool>(document, options_, tell));
    add(tr("P&ick a Class"), "pick", Qt::Key_I, tr("Click to paint with the class that is there."),
        make_unique<PickTool>(document, options_));
    add(tr("Re&gion of Interest"), "region", Qt::Key_G,
        tr("Drag round the part that counts. A click takes the region away."),
        make_unique<RectangleTool>(document, options_, RectangleTool::Kind::Region));
    add(tr("&Move the Page"), "pan", Qt::Key_M,
        tr("Drag to move the page. Holding Space does that with any tool."), nullptr);
    const auto examining = [&](ExaminingTool::Purpose purpose) {
        return make_unique<ExaminingTool>(document, options_, purpose,
                                          std::bind_front(&Toolbox::examined, this));
    };
    // In the order of their purposes.
    add(tr("Measure a &Distance"), "ruler", Qt::Key_Q, tr("Drag from one point to another."),
        examining(ExaminingTool::Purpose::Distance));
    inToolBar_ = static_cast<int>(actions_.actions().size());
    add(tr("Set the &Scale by the Ruler"), {}, {},
        tr("Drag along the ruler in the photograph, as far as you can."),
        examining(ExaminingTool::Purpose::Scale));
    add(tr("Mark the &White Target"), {}, {}, tr("Drag a box inside the white target in the photograph."),
        examining(ExaminingTool::Purpose::WhiteTarget));
    add(tr("&Pin the Spectrum of a Point"), {}, {}, tr("Click a point. Click it again to take its pin away."),
        examining(ExaminingTool::Purpose::Pin));
    protect_ = makeAction(
        this, tr("Protect Other &Classes"), {Qt::Key_K},
        [this] { QSettings().setValue("layout/protect", options_.protect = protect_->isChecked()); },
        "protect");
    retouch_ = makeAction(
        this, tr("Retouc&h"), {Qt::Key_T},
        [this, &document] {
            cancel();
            LabelEditor& editor = document.editor();
            editor.setRetouching(retouch_->isChecked());
            // On the cleaned page, most retouches take something away.
            const ClassId removed = document.removedClass();
            if (editor.isRetouching() && document.view().showsCleaning() && removed != noClass) {
                editor.setActiveClass(removed);
            }
            emit hinted(editor.isRetouching() ? tr("Choose a class, and mark what belongs to it: by brush, "
                                                   "by lasso, or with Fill by one click on a blot.")
                                              : tr("The tools paint labels again."));
        },
        "retouch");
    retouch_->setCheckable(true);
    retouch_->setToolTip(retouch_->toolTip() + '\n' +
                         tr("The tools overrule the segmentation instead of teaching it."));
    protect_->setCheckable(true);
    protect_->setChecked(options_.protect = QSettings().value("layout/protect").toBool());
    setTolerance(QSettings().value("layout/tolerance", options_.tolerance).toInt());
    actions().front()->trigger();
    connect(&document, &Document::pageReplaced, this, [this] {
        cancel();
        brushSettled_ = false;
    });
    const auto followPen = [this, &document] {
        if (!brushSettled_) {
            // Until it has been measured, a pen's line is about this wide if the page is a whole leaf.
            const int guess = std::max(4, std::max(document.size().width, document.size().height) / 250);
            options_.brushSize = std::max(2, cvRound(document.penWidth().value_or(guess)));
            emit changed();
        }
    };
    connect(&document.pen(), &LivePen::changed, this, followPen);
    connect(&document.scores(), &LiveScores::methodChanged, this, followPen);
    connect(&document.editor(), &LabelEditor::labelsChanged, this, [this] { brushSettled_ = true; });
    followPen();
}

void Toolbox::add(const QString& text, const QString& iconName, const QKeySequence& key, const QString& hint,
                  std::unique_ptr<Tool> tool) {
    const auto choose = [this, hint, chosen = tool.get()] {
        current_ = chosen;
        emit hinted(hint);
        emit changed();
    };
    QAction* action = actions_.addAction(makeAction(this, text, {key}, choose, iconName));
    action->setCheckable(true);
    action->setToolTip(action->toolTip() + '\n' + hint);
    tools_.push_back(std::move(tool));
}

void Toolbox::cancel() {
    for (const auto& tool : tools_) {
        if (tool) {
            tool->cancel();
        }
    }
}

void Toolbox::setBrushSize(int size) {
    brushSettled_ = true;
    options_.brushSize = std::clamp(size, 1, ToolOptions::largestBrush);
    emit changed();
}

void Toolbox::setTolerance(int percent) {
    if (std::exchange(options_.tolerance, std::clamp(percent, 0, 100)) != percent) {
        QSettings().setValue("layout/tolerance", options_.tolerance);
    }
    emit changed();
}

void Toolbox::resetOptions() {
    setTolerance(ToolOptions().tolerance);
    if (options_.protect) {
        protect_->trigger();
    }
}

void Toolbox::growBrush(int direction) {
    setBrushSize(options_.brushSize + direction * std::max(1, options_.brushSize / 5));
}

} // namespace npc::ui
