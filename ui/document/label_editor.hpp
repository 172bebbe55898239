#pragma once

#include "core/labels/labelling.hpp"
#include "core/labels/shapes.hpp"

#include <QObject>

class QUndoStack;

namespace npc::ui {

/// The classes and labels of the open page. Every change goes through here and onto the undo stack.
class LabelEditor : public QObject {
    Q_OBJECT

public:
    LabelEditor(Labelling labelling, QUndoStack& history);

    /// With another page's labels. It is no edit, and cannot be undone.
    void startOver(Labelling labelling);

    const Labelling& labelling() const { return labelling_; }
    /// Without a stroke that is still being drawn.
    Labelling finishedLabelling() const { return {classes(), beforeStroke_.value_or(labels())}; }
    const ClassList& classes() const { return labelling_.classes; }
    const LabelMap& labels() const { return labelling_.labels; }

    /// The class that is painted with; noClass when the page has none.
    ClassId activeClass() const { return active_; }
    void setActiveClass(ClassId id);

    /// A stroke shows as it grows, and is one undo step when it ends.
    /// Returns its number. Anything else that happens ends it, after which that number paints no more.
    int beginStroke(const QString& name);
    void extendStroke(int stroke, const Shape& shape, ClassId id, std::optional<ClassId> onlyOver = {});
    bool isDrawing(int stroke) const { return inStroke() && stroke == strokeNumber_; }
    void endStroke();
    void cancelStroke();
    bool inStroke() const { return beforeStroke_.has_value(); }

    bool canAddClass() const;
    void addClass();
    /// Renames or recolours the class with this id.
    void changeClass(const LabelClass& changed);
    void clearClass(ClassId id);
    void deleteClass(ClassId id);
    /// Gives the strokes of `from` to `into`, and deletes `from`.
    void mergeClasses(ClassId from, ClassId into);
    /// Any other change, as one undo step.
    void replace(const QString& name, const Labelling& after);

signals:
    void labelsChanged();
    void classesChanged();
    void activeClassChanged();
    /// An edit is whole: made, undone or redone.
    void editFinished();

private:
    class Command;
    void apply(const ClassList& classes, const LabelEdit& edit);

    Labelling labelling_;
    QUndoStack& history_;
    ClassId active_ = noClass;
    std::optional<LabelMap> beforeStroke_;
    QString strokeName_;
    int strokeNumber_ = 0;
};

} // namespace npc::ui
