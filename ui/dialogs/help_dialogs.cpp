#include "ui/dialogs/help_dialogs.hpp"

#include "core/support/version.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QMenuBar>
#include <QTextBrowser>

namespace npc::ui {
namespace {

class Help {
    Q_DECLARE_TR_FUNCTIONS(Help)
};

void showPage(const QString& title, const QString& html, QSize size, QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle(title);
    auto* text = new QTextBrowser;
    text->setAccessibleName(title);
    text->document()->setDocumentMargin(14);
    text->setHtml(html);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(text);
    layout->addWidget(buttons);
    dialog->resize(size);
    openDialog(dialog);
}

QString keyRow(const QString& keys, const QString& meaning) {
    return QString("<tr><td align='right'><nobr><b>%1</b>&nbsp;</nobr></td><td><nobr>%2</nobr></td></tr>")
        .arg(keys.toHtmlEscaped(), meaning.toHtmlEscaped());
}

QString keyTable(const QString& title, const QString& rows) {
    return rows.isEmpty() ? rows
                          : QString("<h3>%1</h3><table cellspacing='0' cellpadding='2'>%2</table>")
                                .arg(title.toHtmlEscaped(), rows);
}

} // namespace

void explainNpc(QWidget* parent) {
    const QString html =
        Help::tr("<h2>What is NPC?</h2>"
                 "<p><b>Normalized Potential Contrast</b> says how well one band could tell your classes "
                 "apart, if its greys were adjusted in the best possible way. "
                 "Each grey value goes to the class in which it is most common, and the score counts how "
                 "much of your strokes that gets right.</p>"
                 "<p><b>1</b> means that no value occurs in two classes. <b>0</b> means that the classes "
                 "look alike on this band. "
                 "A band that looks flat can score high: the contrast need only be there, not visible. "
                 "Display settings never change the score.</p>"
                 "<p><b>Held out</b> is the fairer figure. NPC is measured on the very strokes that chose "
                 "the rule, so few strokes flatter it. The held-out score tests the rule on "
                 "strokes that it has not seen. The range in brackets very probably holds the score of the "
                 "whole page, as far as the page is like the places that you painted.</p>"
                 "<p><b>Chance</b> is the NPC that this many strokes would get if the classes did not differ "
                 "at all. Bands marked <b>≈</b> are too close to call.</p>"
                 "<p>To make the figures firmer, paint short strokes in many different places, stains and "
                 "margins too.</p>");
    showPage(Help::tr("What Is NPC?"),
             html + "<p><small>" + QString(paperCitation()).toHtmlEscaped() + "</small></p>", {560, 480},
             parent);
}

void showShortcuts(const QMenuBar& menus, QWidget* parent) {
    QStringList tables{keyTable(Help::tr("On the page"),
                                keyRow(Help::tr("1 to 9"), Help::tr("Paint with that class")) +
                                    keyRow(Help::tr("Alt"), Help::tr("Held: erase")) +
                                    keyRow(Help::tr("Space"), Help::tr("Held: move the page")) +
                                    keyRow(Help::tr("H"), Help::tr("Held: hide overlay and strokes")) +
                                    keyRow(Help::tr("X"), Help::tr("Held: show the other side")) +
                                    keyRow(Help::tr("Wheel"), Help::tr("Zoom at the pointer")) +
                                    keyRow(Help::tr("Arrows"), Help::tr("Move the page")) +
                                    keyRow(Help::tr("Enter"), Help::tr("Close the polygon")) +
                                    keyRow(Help::tr("Esc"), Help::tr("Cancel the stroke, polygon or fill")))};
    for (const QAction* title : menus.actions()) {
        QString rows;
        for (const QAction* action : title->menu()->actions()) {
            rows += action->shortcut().isEmpty()
                        ? QString()
                        : keyRow(action->shortcut().toString(QKeySequence::NativeText), action->iconText());
        }
        tables << keyTable(title->iconText(), rows);
    }
    QStringList columns(3);
    for (const QString& table : tables) {
        *std::ranges::min_element(columns, {}, [](const QString& column) { return column.count("<tr>"); }) +=
            table;
    }
    showPage(Help::tr("Keyboard Shortcuts"),
             "<table width='100%' cellpadding='8'><tr><td>" + columns.join("</td><td>") +
                 "</td></tr></table>",
             {1040, 560}, parent);
}

} // namespace npc::ui
