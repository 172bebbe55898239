#pragma once

#include "core/labels/labelling.hpp"
#include "core/labels/shapes.hpp"

#include <QObject>

#include <set>

class QUndoStack;

namespace npc::ui {

/// The classes and labels of the open page. Every change goes through here and onto the undo stack.
class LabelEditor : public QObject {
    Q_OBJECT

public:
    LabelEditor(Labelling labelling, QUndoStack& history);

    /// With another page's labels. It is no edit, and cannot be undone.
    void startOver(Labelling labelling);

    void setHistory(QUndoStack& history) { history_ = &history; }

    const Labelling& labelling() const { return labelling_; }
    /// Without a stroke that is still being drawn.
    Labelling finishedLabelling() const { return beforeStroke_.value_or(labelling_); }
    const ClassList& classes() const { return labelling_.classes; }
    const LabelMap& labels() const { return labelling_.labels; }

    const LabelMap& retouches() const { return labelling_.retouches; }

    /// Whether strokes go to the retouches instead of the labels.
    bool isRetouching() const { return retouching_; }
    void setRetouching(bool on);
    /// The one of the two that strokes go to.
    const LabelMap& paintedMap() const { return retouching_ ? retouches() : labels(); }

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

    /// Classes that the rest of a book needs. Deleting or merging one only clears it here.
    void keepClasses(std::set<ClassId> ids) { kept_ = std::move(ids); }
    /// Ids that a new class must not get: a page that is away may still have pixels of a deleted class.
    void reserveIds(std::set<ClassId> ids) { reserved_ = std::move(ids); }
    bool canAddClass() const;
    void addClass();
    /// Renames or recolours the class with this id.
    void changeClass(const LabelClass& changed);
    void clearClass(ClassId id);
    void deleteClass(ClassId id);
    /// Gives the strokes of `from` to `into`, and deletes `from`.
    void mergeClasses(ClassId from, ClassId into);
    /// Any other change, as one undo step.
    void replace(const QString& name, Labelling after);
    /// The same for a change that may destroy much work, which is first offered for keeping.
    void replaceWithCare(const QString& name, const Labelling& after);

signals:
    /// What is done in answer becomes part of the same undo step.
    void aboutToLoseWork(const QString& change);
    void classKept(const QString& name);
    void retouchingChanged();
    /// Or the retouches.
    void labelsChanged();
    void classesChanged();
    void activeClassChanged();
    /// An edit is whole: made, undone or redone.
    void editFinished();

private:
    class Command;
    /// Makes the changes that lead from the classes `from` to `to`, and no others: in a book, the classes may
    /// have been changed on another page since.
    void apply(const ClassList& from, const ClassList& to, const LabelEdit& edit,
               const LabelEdit& retouchEdit);

    Labelling labelling_;
    QUndoStack* history_;
    ClassId active_ = noClass;
    std::set<ClassId> kept_;
    std::set<ClassId> reserved_;
    bool retouching_ = false;
    std::optional<Labelling> beforeStroke_;
    QString strokeName_;
    int strokeNumber_ = 0;
};

} // namespace npc::ui
