#pragma once

#include "core/contrast/class_histograms.hpp"

#include <QWidget>

class QTreeWidget;
class QTreeWidgetItem;

namespace npc::ui {

class Document;

/// The classes with their pixel counts, and all that can be done to one.
class ClassPanel : public QWidget {
    Q_OBJECT

public:
    explicit ClassPanel(Document& document);

    /// They act on the class that is painted with.
    const QList<QAction*>& classActions() const { return actions_; }

private:
    void makeActions();
    void showClasses();
    void showCounts();
    void showKinds();
    void rename(QTreeWidgetItem* item);
    void recolour();
    void toggleHidden(ClassId id);

    Document& document_;
    QTreeWidget* list_;
    QList<QAction*> actions_;
};

} // namespace npc::ui
