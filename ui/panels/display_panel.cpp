#include "ui/panels/display_panel.hpp"

#include "ui/document/document.hpp"
#include "ui/support/widgets.hpp"

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QGridLayout>
#include <QLabel>
#include <QSlider>
#include <QToolButton>

namespace npc::ui {
namespace {

constexpr int steps = 1000;
constexpr double widestGamma = 5;

} // namespace

DisplayPanel::DisplayPanel(Document& document)
    : document_(document), invert_(new QCheckBox(tr("Invert"))), local_(new QCheckBox(tr("Local contrast"))) {
    setToolTip(tr("These change only how this band looks. The scores use the stored values."));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(4);
    auto* top = new QHBoxLayout;
    top->addWidget(invert_);
    top->addSpacing(10);
    top->addWidget(local_, 1);
    local_->setToolTip(tr(
        "Stretches each part of the page for itself, so that faint writing shows in stains and shadows too"));
    top->addWidget(toolButton(makeAction(
        this, tr("Reset the Display"), {}, [this] { change([](DisplayLevels& levels) { levels = {}; }); },
        "reset")));
    grid->addLayout(top, 0, 0, 1, 3);

    const auto valueAt = [this](double part) { return sliderRange().low + part * sliderRange().width(); };
    const auto leastGap = [this] { return sliderRange().width() / steps; };
    black_ = addControl(*grid, tr("Black"), valueAt, [this, leastGap](double low) {
        change([&](DisplayLevels& levels) {
            levels.range = {low, std::max(shownRange().high, low + leastGap())};
        });
    });
    white_ = addControl(*grid, tr("White"), valueAt, [this, leastGap](double high) {
        change([&](DisplayLevels& levels) {
            levels.range = {std::min(shownRange().low, high - leastGap()), high};
        });
    });
    gamma_ = addControl(
        *grid, tr("Gamma"), [](double part) { return std::pow(widestGamma, 2 * part - 1); },
        [this](double gamma) { change([gamma](DisplayLevels& levels) { levels.gamma = gamma; }); });
    const QSignalBlocker quiet(gamma_.box);
    gamma_.box->setRange(1 / widestGamma, widestGamma);
    gamma_.box->setSingleStep(0.1);

    connect(invert_, &QCheckBox::clicked, this,
            [this](bool on) { change([on](DisplayLevels& levels) { levels.invert = on; }); });
    connect(local_, &QCheckBox::clicked, this,
            [this](bool on) { change([on](DisplayLevels& levels) { levels.localContrast = on; }); });
    connect(&document, &Document::choicesChanged, this, &DisplayPanel::showLevels);
    connect(&document.bands(), &BandSet::arrived, this, &DisplayPanel::showLevels);
    showLevels();
}

DisplayPanel::Control DisplayPanel::addControl(QGridLayout& grid, const QString& name,
                                               const std::function<double(double)>& valueAt,
                                               const std::function<void(double)>& set) {
    const Control control{slider(name, 0, steps), decimalBox(name)};
    control.box->setRange(-1e300, 1e300);
    const int row = grid.rowCount();
    grid.addWidget(new QLabel(name), row, 0);
    grid.addWidget(control.slider, row, 1);
    grid.addWidget(control.box, row, 2);
    connect(control.slider, &QSlider::valueChanged, this,
            [=](int step) { set(valueAt(static_cast<double>(step) / steps)); });
    connect(control.box, &QDoubleSpinBox::valueChanged, this, set);
    return control;
}

void DisplayPanel::change(const std::function<void(DisplayLevels&)>& edit) {
    document_.changeView([&](ViewState& view) {
        edit(view.levels[view.band]);
        std::erase_if(view.levels, [](const auto& entry) { return entry.second == DisplayLevels(); });
    });
}

ValueRange DisplayPanel::shownRange() const {
    const BandPtr& band = document_.bands().band(document_.shownBand());
    return document_.view()
        .levelsOf(document_.view().band)
        .range.value_or(band ? band->summary().usefulRange() : ValueRange{0, 1});
}

ValueRange DisplayPanel::sliderRange() const {
    // Not the extremes: one hot pixel would leave the sliders no fine steps.
    const BandPtr& band = document_.bands().band(document_.shownBand());
    const ValueRange useful = band ? band->summary().usefulRange() : ValueRange{0, 1};
    const double margin = useful.width() > 0 ? useful.width() / 4 : 1;
    return {useful.low - margin, useful.high + margin};
}

void DisplayPanel::showLevels() {
    const auto show = [](const Control& control, double value, double part, int decimals) {
        const QSignalBlocker quietSlider(control.slider);
        const QSignalBlocker quietBox(control.box);
        control.slider->setValue(cvRound(std::clamp(part, 0.0, 1.0) * steps));
        control.box->setDecimals(decimals);
        control.box->setValue(value);
    };
    const DisplayLevels levels = document_.view().levelsOf(document_.view().band);
    const ValueRange full = sliderRange();
    const int decimals = static_cast<int>(std::clamp(2.99 - std::log10(full.width() * 10), 0.0, 12.0)) +
                         (full.width() < 10 ? 2 : 0);
    show(black_, shownRange().low, (shownRange().low - full.low) / full.width(), decimals);
    show(white_, shownRange().high, (shownRange().high - full.low) / full.width(), decimals);
    show(gamma_, levels.gamma, (std::log(levels.gamma) / std::log(widestGamma) + 1) / 2, 2);
    invert_->setChecked(levels.invert);
    local_->setChecked(levels.localContrast);
    for (QWidget* part :
         std::initializer_list<QWidget*>{black_.slider, black_.box, white_.slider, white_.box}) {
        part->setEnabled(!levels.localContrast);
    }

    setEnabled(document_.bands().band(document_.shownBand()) != nullptr &&
               document_.view().look == Look::Band);
}

} // namespace npc::ui
