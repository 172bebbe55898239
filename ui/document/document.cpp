#include "ui/document/document.hpp"

namespace npc::ui {
namespace {

class ChangeBands : public QUndoCommand {
public:
    ChangeBands(const QString& name, std::function<void(const PageSource&)> apply, PageSource before,
                PageSource after)
        : QUndoCommand(name), apply_(std::move(apply)), before_(std::move(before)), after_(std::move(after)) {
    }

    void undo() override { apply_(before_); }
    void redo() override { apply_(after_); }

private:
    std::function<void(const PageSource&)> apply_;
    PageSource before_;
    PageSource after_;
};

/// Carries what is kept by name over to the bands' new names.
ViewState renamed(ViewState view, const PageSource& before, const PageSource& after) {
    const ViewState old = view;
    view.band = after.bands.front().name;
    view.levels.clear();
    for (const BandSource& band : after.bands) {
        const auto same =
            std::ranges::find_if(before.bands, [&](const BandSource& one) { return one.samePixelsAs(band); });
        if (same != before.bands.end() && same->name == old.band) {
            view.band = band.name;
        }
        if (same != before.bands.end() && old.levels.contains(same->name)) {
            view.levels[band.name] = old.levelsOf(same->name);
        }
    }
    return view;
}

} // namespace

Document::Document(PageSource page, Labelling labelling, const ScoreSettings& settings, ViewState view)
    : bands_(std::move(page), view.band), editor_(std::move(labelling), history_),
      scores_(bands_, editor_, settings), view_(std::move(view)) {
    view_.band = bands_.source(shownBand()).name;
    connect(&scores_, &LiveScores::changed, this, &Document::followBest);
    connect(&editor_, &LabelEditor::editFinished, this, &Document::followBest);
    // A class that is painted with must be seen, and a new class must not inherit a deleted one's hiding.
    connect(&editor_, &LabelEditor::classesChanged, this, [this] {
        changeView([this](ViewState& state) {
            std::erase_if(state.overlay.hidden,
                          [this](ClassId id) { return editor_.classes().find(id) == nullptr; });
            if (editor_.classes().find(state.overlay.isolated) == nullptr) {
                state.overlay.isolated = editor_.activeClass();
            }
        });
    });
}

void Document::undo() {
    editor_.endStroke();
    history_.undo();
}

void Document::redo() {
    editor_.endStroke();
    history_.redo();
}

void Document::changeBands(const QString& name, const PageSource& page) {
    editor_.endStroke();
    const auto apply = [this](const PageSource& next) {
        view_ = renamed(view_, bands_.page(), next);
        bands_.setPage(next);
        emit viewChanged();
    };
    history_.push(new ChangeBands(name, apply, bands_.page(), page));
}

void Document::changeView(const std::function<void(ViewState&)>& change) {
    ViewState next = view_;
    change(next);
    // The picture must not change under the pen.
    if (const auto best = scores_.analysis().bestBand(); best && next.followBest && !editor_.inStroke()) {
        next.band = bands_.source(*best).name;
    }
    if (next != view_) {
        view_ = std::move(next);
        emit viewChanged();
    }
}

void Document::chooseBand(int index) {
    changeView([&](ViewState& state) {
        state.band = bands_.source(index).name;
        state.followBest = false;
    });
}

void Document::followBest() {
    changeView([](ViewState&) {});
}

} // namespace npc::ui
