#pragma once

#include "core/cache/cache_settings.hpp"
#include "ui/support/worker.hpp"

#include <QDialog>

class QLabel;
class QLineEdit;

namespace npc::ui {

/// The theme, and the cache of decoded bands. Each change takes effect at once.
class PreferencesDialog : public QDialog {
    Q_OBJECT

public:
    explicit PreferencesDialog(QWidget* parent);

    /// The old folder is emptied of all that is not in use: decoding again is as quick as copying.
    void moveCache(const Path& folder);

private:
    /// Saves `next`, shrinks the present cache to `keptBytes`, and shows what is used.
    void updateCache(const CacheSettings& next, std::uint64_t keptBytes);

    CacheSettings cache_ = CacheSettings::load();
    QLineEdit* folder_;
    QLabel* used_;
    Worker worker_;
};

} // namespace npc::ui
