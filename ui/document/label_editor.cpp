#include "ui/document/label_editor.hpp"

#include "core/support/limits.hpp"
#include "ui/support/qt_text.hpp"

#include <QUndoStack>

namespace npc::ui {
namespace {

ClassMapping clearing(ClassId id) {
    ClassMapping mapping = identityMapping();
    mapping[id] = noClass;
    return mapping;
}

} // namespace

/// Keeps only the tiles that it changed.
class LabelEditor::Command : public QUndoCommand {
public:
    Command(LabelEditor& editor, const QString& name, const Labelling& before, const Labelling& after)
        : QUndoCommand(plainMenuText(name).replace('\n', ' ')), editor_(editor), before_(before.classes),
          after_(after.classes), edit_(before.labels.editTo(after.labels)),
          retouchEdit_(before.retouches.editTo(after.retouches)) {}

    bool changesNothing() const { return edit_.empty() && retouchEdit_.empty() && before_ == after_; }
    void undo() override { editor_.apply(after_, before_, reversed(edit_), reversed(retouchEdit_)); }
    void redo() override { editor_.apply(before_, after_, edit_, retouchEdit_); }

private:
    LabelEditor& editor_;
    ClassList before_;
    ClassList after_;
    LabelEdit edit_;
    LabelEdit retouchEdit_;
};

LabelEditor::LabelEditor(Labelling labelling, QUndoStack& history)
    : labelling_(std::move(labelling)), history_(&history) {
    setActiveClass(noClass);
}

void LabelEditor::startOver(Labelling labelling) {
    beforeStroke_.reset();
    kept_.clear();
    reserved_.clear();
    labelling_ = std::move(labelling);
    setActiveClass(noClass);
}

void LabelEditor::setActiveClass(ClassId id) {
    if (classes().find(id) == nullptr) {
        id = classes().size() > 0 ? classes()[0].id : noClass;
    }
    if (std::exchange(active_, id) != id) {
        emit activeClassChanged();
    }
}

void LabelEditor::setRetouching(bool on) {
    endStroke();
    if (std::exchange(retouching_, on) != on) {
        emit retouchingChanged();
    }
}

int LabelEditor::beginStroke(const QString& name) {
    endStroke();
    beforeStroke_ = labelling_;
    strokeName_ = retouching_ ? tr("Retouch") : name;
    return ++strokeNumber_;
}

void LabelEditor::extendStroke(int stroke, const Shape& shape, ClassId id, std::optional<ClassId> onlyOver) {
    // A shape that was worked out in the background may come after its class has gone.
    if (isDrawing(stroke) && (id == noClass || classes().find(id) != nullptr)) {
        paint(retouching_ ? labelling_.retouches : labelling_.labels, shape, id, onlyOver);
        emit labelsChanged();
    }
}

void LabelEditor::endStroke() {
    if (!inStroke()) {
        return;
    }
    const Labelling before = *std::exchange(beforeStroke_, std::nullopt);
    auto command = std::make_unique<Command>(*this, strokeName_, before, labelling_);
    if (command->changesNothing()) {
        emit editFinished();
    } else {
        history_->push(command.release());
    }
}

void LabelEditor::cancelStroke() {
    if (inStroke()) {
        labelling_ = *std::exchange(beforeStroke_, std::nullopt);
        emit labelsChanged();
        emit editFinished();
    }
}

bool LabelEditor::canAddClass() const {
    return classes().size() < limits::classes;
}

void LabelEditor::addClass() {
    if (canAddClass()) {
        ClassId id = classes().freeId();
        while (id < classIdCount - 1 && (reserved_.contains(id) || classes().find(id) != nullptr)) {
            ++id;
        }
        id = classes().find(id) == nullptr ? id : classes().freeId();
        Labelling after = labelling_;
        after.classes.set(defaultClass(id));
        replace(tr("Add Class"), after);
        setActiveClass(id);
    }
}

void LabelEditor::changeClass(const LabelClass& changed) {
    if (const LabelClass* old = classes().find(changed.id)) {
        Labelling after = labelling_;
        after.classes.set(changed);
        replace((old->name == changed.name ? tr("Recolour %1") : tr("Rename %1")).arg(toQt(old->name)),
                after);
    }
}

void LabelEditor::clearClass(ClassId id) {
    Labelling after = labelling_;
    (retouching_ ? after.retouches : after.labels).remap(clearing(id));
    replaceWithCare(tr("Clear %1").arg(toQt(classes().get(id).name)), after);
}

void LabelEditor::deleteClass(ClassId id) {
    Labelling after = labelling_;
    after.remap(clearing(id));
    after.classes.remove(id);
    replaceWithCare(tr("Delete %1").arg(toQt(classes().get(id).name)), after);
}

void LabelEditor::mergeClasses(ClassId from, ClassId into) {
    if (from == into || classes().find(from) == nullptr || classes().find(into) == nullptr) {
        return;
    }
    ClassMapping mapping = identityMapping();
    mapping[from] = into;
    Labelling after = labelling_;
    after.remap(mapping);
    after.classes.remove(from);
    replaceWithCare(tr("Merge Classes"), after);
}

void LabelEditor::replace(const QString& name, Labelling after) {
    endStroke();
    for (const ClassId id : kept_) {
        if (after.classes.find(id) == nullptr && after.classes.size() < limits::classes) {
            after.classes.set(classes().get(id));
            emit classKept(toQt(classes().get(id).name));
        }
    }
    auto command = std::make_unique<Command>(*this, name, labelling_, after);
    if (!command->changesNothing()) {
        history_->push(command.release());
    }
}

void LabelEditor::replaceWithCare(const QString& name, const Labelling& after) {
    endStroke();
    if (labelling_.isBlank() || (after.labels == labels() && after.retouches == retouches())) {
        replace(name, after);
        return;
    }
    history_->beginMacro(plainMenuText(name).replace('\n', ' '));
    emit aboutToLoseWork(name);
    replace(name, after);
    history_->endMacro();
}

void LabelEditor::apply(const ClassList& from, const ClassList& to, const LabelEdit& edit,
                        const LabelEdit& retouchEdit) {
    labelling_.retouches.apply(retouchEdit);
    labelling_.labels.apply(edit);
    ClassList classes = labelling_.classes;
    for (const LabelClass& one : from) {
        if (to.find(one.id) == nullptr && !kept_.contains(one.id)) {
            classes.remove(one.id);
        }
    }
    for (const LabelClass& one : to) {
        const bool changes = from.find(one.id) == nullptr || *from.find(one.id) != one;
        const bool listed = classes.find(one.id) != nullptr;
        const bool needed = labels().pixels(one.id) + retouches().pixels(one.id) > 0;
        if (listed ? changes : (changes || needed) && classes.size() < limits::classes) {
            classes.set(one);
        }
    }
    if (std::exchange(labelling_.classes, classes) != classes) {
        setActiveClass(active_);
        emit classesChanged();
    }
    if (!edit.empty() || !retouchEdit.empty()) {
        emit labelsChanged();
    }
    emit editFinished();
}

} // namespace npc::ui
