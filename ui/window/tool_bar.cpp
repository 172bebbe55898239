#include "ui/window/tool_bar.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/tools/toolbox.hpp"

#include <QComboBox>
#include <QLabel>
#include <QSlider>
#include <QSpinBox>
#include <QToolButton>

namespace npc::ui {
namespace {

// The slider is logarithmic, since small brushes need the fine steps.
constexpr int sizeSteps = 100;

int sizeAt(int step) {
    return cvRound(std::pow(ToolOptions::largestBrush, static_cast<double>(step) / sizeSteps));
}

} // namespace

ToolBar::ToolBar(Document& document, Toolbox& toolbox)
    : document_(document), toolbox_(toolbox), sizeSlider_(slider(tr("Brush size"), 0, sizeSteps)),
      sizeBox_(new QSpinBox), tolerance_(new QSpinBox), overlay_(new QComboBox),
      opacity_(slider(tr("Opacity of the overlay"), 0, 100)), isolated_(new QComboBox) {
    setAccessibleName(tr("Tools"));
    for (QAction* action : toolbox.actions() + QList{toolbox.retouchAction(), toolbox.protectAction()}) {
        if (action == toolbox.retouchAction()) {
            addSeparator();
        }
        QToolButton* button = toolButton(action);
        button->setIconSize({20, 20});
        addWidget(button);
    }
    addToolOptions();
    // The overlay's controls keep to the right, so that they do not move with the tool.
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    addWidget(gap);
    addOverlayOptions();
}

QStringList ToolBar::overlayNames() {
    return {tr("Off"),
            tr("Tinted classes"),
            tr("Segmentation alone"),
            tr("One class alone"),
            tr("Doubt: where to paint next"),
            tr("Contradicted strokes")};
}

void ToolBar::addToolOptions() {
    sizeSlider_->setFixedWidth(80);
    sizeSlider_->setToolTip(tr("Brush size ([ and ])"));
    sizeBox_->setAccessibleName(tr("Brush size in pixels"));
    sizeBox_->setRange(1, ToolOptions::largestBrush);
    sizeBox_->setSuffix(tr(" px"));
    sizeBox_->setKeyboardTracking(false);
    tolerance_->setAccessibleName(tr("Tolerance in percent of the range from black to white"));
    tolerance_->setToolTip(tolerance_->accessibleName());
    tolerance_->setRange(0, 100);
    tolerance_->setSuffix(tr("%"));
    sizeShown_ = {addWidget(new QLabel(tr("Size"))), addWidget(sizeSlider_), addWidget(sizeBox_)};
    toleranceShown_ = {addWidget(new QLabel(tr("Tolerance"))), addWidget(tolerance_)};
    connect(tolerance_, &QSpinBox::valueChanged, &toolbox_, &Toolbox::setTolerance);
    connect(sizeSlider_, &QSlider::valueChanged, this,
            [this](int step) { toolbox_.setBrushSize(sizeAt(step)); });
    connect(sizeBox_, &QSpinBox::valueChanged, &toolbox_, &Toolbox::setBrushSize);
    connect(&toolbox_, &Toolbox::changed, this, &ToolBar::showToolOptions);
    showToolOptions();
}

void ToolBar::showToolOptions() {
    const int size = toolbox_.options().brushSize;
    const QSignalBlocker quietSlider(sizeSlider_);
    const QSignalBlocker quietBox(sizeBox_);
    sizeBox_->setValue(size);
    tolerance_->setValue(toolbox_.options().tolerance);
    for (QAction* part : sizeShown_ + toleranceShown_) {
        const Tool* tool = toolbox_.tool();
        part->setVisible(tool != nullptr &&
                         (sizeShown_.contains(part) ? tool->usesSize() : tool->usesTolerance()));
    }
    if (sizeAt(sizeSlider_->value()) != size) {
        sizeSlider_->setValue(cvRound(sizeSteps * std::log(size) / std::log(ToolOptions::largestBrush)));
    }
}

void ToolBar::addOverlayOptions() {
    overlay_->setAccessibleName(tr("Overlay"));
    overlay_->setToolTip(tr("S turns the overlay on and off. Hold H to hide it and the strokes."));
    overlay_->addItems(overlayNames());
    opacity_->setFixedWidth(80);
    opacity_->setToolTip(opacity_->accessibleName());
    isolated_->setAccessibleName(tr("The class to show alone"));
    isolated_->setMinimumContentsLength(12);
    addWidget(new QLabel(tr("Overlay")));
    addWidget(overlay_);
    opacityShown_ = addWidget(opacity_);
    isolatedShown_ = addWidget(isolated_);
    auto* rule = new QComboBox;
    rule->setAccessibleName(tr("Segment by"));
    rule->setToolTip(tr("By this band is the paper's rule: a grey value decides.\nBy shape and tone uses "
                        "every band and each pixel's surroundings, and is usually cleaner."));
    rule->addItems({tr("By this band"), tr("By shape and tone"), tr("Shape and tone, no specks")});
    addWidget(rule);
    connect(rule, &QComboBox::activated, this, [this](int row) {
        document_.changeMethod([row](Method& method) {
            method.allBands = row > 0;
            method.specksByPen = row == 2;
            method.largestSpeck = 0;
        });
    });
    const auto showRule = [rule, &scores = document_.scores()] {
        const Method& method = scores.method();
        rule->setCurrentIndex(!method.allBands ? 0 : method.specksByPen || method.largestSpeck > 0 ? 2 : 1);
    };
    connect(&document_.scores(), &LiveScores::methodChanged, this, showRule);
    showRule();
    connect(overlay_, &QComboBox::activated, this, [this](int mode) {
        document_.changeView([mode](ViewState& view) { view.overlay.mode = static_cast<OverlayMode>(mode); });
    });
    connect(opacity_, &QSlider::valueChanged, this, [this](int percent) {
        document_.changeView([percent](ViewState& view) { view.overlay.opacity = percent / 100.0; });
    });
    connect(isolated_, &QComboBox::activated, this, [this](int row) {
        document_.changeView(
            [&](ViewState& view) { view.overlay.isolated = document_.editor().classes()[row].id; });
    });
    connect(&document_, &Document::viewChanged, this, &ToolBar::showOverlay);
    connect(&document_.editor(), &LabelEditor::classesChanged, this, &ToolBar::showOverlay);
    showOverlay();
}

void ToolBar::showOverlay() {
    const OverlayStyle& style = document_.view().overlay;
    const QSignalBlocker quiet(opacity_);
    overlay_->setCurrentIndex(static_cast<int>(style.mode));
    opacity_->setValue(cvRound(style.opacity * 100));
    opacityShown_->setVisible(style.mode == OverlayMode::Tint);
    isolatedShown_->setVisible(style.mode == OverlayMode::OneClass);
    isolated_->clear();
    for (const LabelClass& one : document_.editor().classes()) {
        isolated_->addItem(toQt(one.name), one.id);
    }
    isolated_->setCurrentIndex(isolated_->findData(style.isolated));
}

} // namespace npc::ui
