#include "ui/dialogs/preferences_dialog.hpp"

#include "core/cache/band_cache.hpp"
#include "core/support/atomic_file.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace npc::ui {
namespace {

constexpr double gibibyte = 1 << 30;

} // namespace

PreferencesDialog::PreferencesDialog(QWidget* parent)
    : QDialog(parent), folder_(new QLineEdit), used_(plainLabel()) {
    setWindowTitle(tr("Preferences"));
    auto* theme = new QComboBox;
    theme->addItems({tr("Dark"), tr("Light")});
    theme->setCurrentIndex(static_cast<int>(preferredTheme()));
    connect(theme, &QComboBox::activated, this, [](int row) { chooseTheme(static_cast<Theme>(row)); });
    folder_->setReadOnly(true);
    folder_->setAccessibleName(tr("Cache folder"));
    QDoubleSpinBox* capacity = decimalBox(tr("Largest size of the cache"));
    capacity->setRange(0.5, 100000);
    capacity->setSuffix(tr(" GB"));
    capacity->setValue(static_cast<double>(cache_.capacity) / gibibyte);
    connect(capacity, &QDoubleSpinBox::valueChanged, this, [this](double size) {
        const auto bytes = static_cast<std::uint64_t>(size * gibibyte);
        updateCache({cache_.folder, bytes}, bytes);
    });
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* form = new QFormLayout(this);
    form->setVerticalSpacing(10);
    form->addRow(tr("&Theme"), theme);
    form->addRow(headingLabel(tr("Cache")));
    form->addRow(mutedLabel(tr("Large pages are kept here ready to use, so that they open at once the next "
                               "time. Clearing it loses no work.")));
    form->addRow(tr("Folder"), withButton(folder_, tr("&Move…"), [this] {
                     askForFolder(this, tr("Move the Cache"),
                                  [this](const Path& folder) { moveCache(folder); });
                 }));
    form->addRow(tr("&At most"), capacity);
    form->addRow(tr("In use"), withButton(used_, tr("C&lear"), [this] { updateCache(cache_, 0); }));
    form->addRow(buttons);
    setMinimumWidth(520);
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { showError(this, tr("The cache stays as it was."), message); });
    updateCache(cache_, cache_.capacity);
}

void PreferencesDialog::moveCache(const Path& folder) {
    updateCache({folder, cache_.capacity}, isSameFile(folder, cache_.folder) ? cache_.capacity : 0);
}

void PreferencesDialog::updateCache(const CacheSettings& next, std::uint64_t keptBytes) {
    worker_.queue([this, old = cache_, next, keptBytes](const Worker::Context&) {
        if (next.folder != old.folder) {
            createFolder(next.folder);
            const AtomicFile trial(next.folder / "trial");
        }
        if (next.folder != old.folder || next.capacity != old.capacity) {
            next.save();
        }
        BandCache(old).shrinkTo(keptBytes);
        return [this, next, keptBytes, bytes = BandCache(next).bytesUsed()] {
            cache_ = next;
            folder_->setText(pathText(next.folder));
            const QString size =
                tr("%1 GB").arg(QLocale().toString(static_cast<double>(bytes) / gibibyte, 'f', 1));
            used_->setText(bytes > keptBytes && keptBytes == 0 ? tr("%1, by pages that are open").arg(size)
                                                               : size);
        };
    });
}

} // namespace npc::ui
