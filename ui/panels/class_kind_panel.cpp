#include "ui/panels/class_kind_panel.hpp"

#include "ui/document/document.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>

namespace npc::ui {

ClassKindPanel::ClassKindPanel(Document& document) {
    enum Row { Automatic, AsWriting, AsArea };
    auto* choice = new QComboBox;
    choice->setObjectName("classKind");
    choice->setAccessibleName(tr("What the chosen class counts as"));
    choice->addItems({tr("Auto"), tr("Writing"), tr("An area")});
    setToolTip(
        tr("Strokes of writing are fitted to the lines under them. Strokes of an area are learnt as you "
           "painted them.\nThe program finds out which a class is, unless you set it."));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(new QLabel(tr("Counts as")));
    layout->addWidget(choice, 1);

    const auto show = [choice, &document] {
        const ClassId id = document.editor().activeClass();
        const ClassKinds& set = document.method().classKinds;
        const ClassKinds found = document.classKinds();
        choice->setItemText(Automatic, set.contains(id) || !found.contains(id) ? tr("Auto")
                                       : found.at(id) == ClassKind::Writing    ? tr("Auto: writing")
                                                                               : tr("Auto: an area"));
        choice->setCurrentIndex(!set.contains(id)                  ? Automatic
                                : set.at(id) == ClassKind::Writing ? AsWriting
                                                                   : AsArea);
        choice->setEnabled(id != noClass);
    };
    connect(choice, &QComboBox::activated, this, [&document](int row) {
        document.changeMethod([&, id = document.editor().activeClass()](Method& method) {
            method.classKinds.erase(id);
            if (row != Automatic) {
                method.classKinds[id] = row == AsWriting ? ClassKind::Writing : ClassKind::Area;
            }
        });
    });
    connect(&document.editor(), &LabelEditor::activeClassChanged, this, show);
    connect(&document.scores(), &LiveScores::methodChanged, this, show);
    connect(&document, &Document::classKindsChanged, this, show);
    show();
}

} // namespace npc::ui
