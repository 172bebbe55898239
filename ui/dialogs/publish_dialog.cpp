#include "ui/dialogs/publish_dialog.hpp"

#include "core/analysis/warnings.hpp"
#include "core/web/web_layers.hpp"
#include "ui/document/document.hpp"
#include "ui/report/viewer_files.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

namespace npc::ui {
namespace {

/// Other pages of a book may have more bands, so all bands are chosen by their kind.
std::set<std::string> tickedLayers(const QListWidget& list, const std::vector<WebLayer>& layers) {
    std::set<std::string> ticked;
    std::set<std::string> bands;
    bool hasAllBands = true;
    for (int row = 0; const WebLayer& layer : layers) {
        const bool isTicked = list.item(row++)->checkState() == Qt::Checked;
        const bool isBand = layer.kind == WebLayer::Kind::Band;
        hasAllBands = hasAllBands && (isTicked || !isBand);
        if (isTicked) {
            (isBand ? bands : ticked).insert(isBand ? layer.bandKey : layer.name);
        }
    }
    ticked.merge(hasAllBands ? std::set<std::string>{"bands"} : bands);
    return ticked;
}

/// Beside the book or the folder of bands, where its tiles will not be taken for photographs.
Path usualWebFolder(const PageSource& page, const BookFolder* book) {
    const Path file = recordedPath(page.bands.front().file());
    const bool isOneFile = page.files().size() == 1;
    return (book != nullptr ? Path(book->folder())
            : isOneFile     ? file.parent_path() / file.stem()
                            : file.parent_path()) += "-web";
}

} // namespace

PublishDialog::PublishDialog(Document& document, const BookFolder* book,
                             const std::function<void(PublishRequest, bool)>& run, QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("For the Web"));
    const Page page{document.bands().page(), {}, document.editor().labelling()};
    const bool hasClasses =
        document.ruleSource() || obstacleToScoring(page.labelling, document.method(), "").empty();
    const std::vector<WebLayer> layers = webLayersOf(page, document.method(), document.view(), hasClasses);
    auto* list = new QListWidget;
    list->setObjectName("layers");
    list->setAccessibleName(tr("Layers"));
    for (const WebLayer& layer : layers) {
        (new QListWidgetItem(toQt(layer.title), list))
            ->setCheckState(layer.isUsual ? Qt::Checked : Qt::Unchecked);
    }
    const int pageCount = book != nullptr ? static_cast<int>(book->pages().size()) : 1;
    auto* wholeBook = new QCheckBox(tr("&All %1 pages of the book").arg(pageCount));
    wholeBook->setChecked(book != nullptr);
    auto* output = new QLineEdit(pathText(usualWebFolder(page.source, book)));
    output->setObjectName("webFolder");
    output->setAccessibleName(tr("Folder"));
    auto* address = new QLineEdit;
    address->setPlaceholderText(tr("Only for IIIF: https://…"));
    QLabel* size = plainLabel();
    QDialogButtonBox* buttons = dialogButtons(this, tr("Publish"));

    auto* form = new QFormLayout(this);
    form->addRow(
        plainLabel(tr("Writes a folder that anyone can open in a browser. The shelfmark, the credit and the "
                      "rights come from File ▸ Object Details.")));
    form->addRow(list);
    form->addRow(wholeBook);
    wholeBook->setVisible(book != nullptr);
    form->addRow(tr("Folder"), withButton(output, tr("C&hoose…"), [this, output] {
                     askForFolder(this, tr("Folder for the Web"),
                                  [output](const Path& folder) { output->setText(pathText(folder)); });
                 }));
    form->addRow(tr("Its &web address"), address);
    form->addRow(size);
    form->addRow(buttons);
    resize(560, 520);

    const auto show = [=, region = document.method().regionOf(document.size()).size()] {
        const std::set<std::string> ticked = tickedLayers(*list, layers);
        double bytes = 0;
        for (const WebLayer& layer : layers) {
            bytes += layer.isAmong(ticked)
                         ? layer.likelyBytes(region) * (wholeBook->isChecked() ? pageCount : 1)
                         : 0;
        }
        const bool hasAddress =
            address->text().isEmpty() || isBaseUrl(address->text().trimmed().toStdString());
        size->setText(ticked.empty() ? tr("Tick at least one layer.")
                      : !hasAddress
                          ? tr("The address must start with https:// or http://, and have no spaces.")
                          : tr("It will take %1.").arg(toQt(likelySizeText(bytes))));
        buttons->button(QDialogButtonBox::Ok)
            ->setEnabled(!ticked.empty() && hasAddress && !output->text().isEmpty());
    };
    connect(list, &QListWidget::itemChanged, this, show);
    connect(wholeBook, &QCheckBox::toggled, this, show);
    connect(output, &QLineEdit::textChanged, this, show);
    connect(address, &QLineEdit::textChanged, this, show);
    connect(this, &QDialog::accepted, this, [=] {
        run({toPath(output->text()), tickedLayers(*list, layers), address->text().trimmed().toStdString(),
             viewerFiles()},
            wholeBook->isChecked());
    });
    show();
}

} // namespace npc::ui
