#include "ui/window/export_guard.hpp"

#include "ui/support/widgets.hpp"
#include "ui/window/exporter.hpp"

#include <QMessageBox>
#include <QPushButton>

namespace npc::ui {

ExportGuard::ExportGuard(Exporter& exporter) : exporter_(exporter) {
    connect(&exporter.worker(), &Worker::busyChanged, this, &ExportGuard::goOn);
    connect(&exporter, &Exporter::failed, this, &ExportGuard::stay);
}

void ExportGuard::whenSafeToLeave(const std::function<void()>& leave) {
    stay();
    if (!exporter_.worker().busy()) {
        leave();
        return;
    }
    auto* box =
        new QMessageBox(QMessageBox::Question, tr("Export Under Way"),
                        tr("An export is still running. If you stop it, no half-written file is left."),
                        QMessageBox::Cancel, parentWidget());
    QPushButton* finish = box->addButton(tr("&Finish It First"), QMessageBox::AcceptRole);
    const QPushButton* stop = box->addButton(tr("&Stop It"), QMessageBox::DestructiveRole);
    box->setDefaultButton(finish);
    connect(&exporter_, &Exporter::failed, box, &QMessageBox::reject);
    connect(
        box, &QMessageBox::finished, this,
        [=, this] {
            if (box->clickedButton() == stop) {
                exporter_.cancelAll();
                leave();
            } else if (box->clickedButton() == finish) {
                leave_ = leave;
                offer(tr("This page closes when the export is done."), tr("Keep It Open"),
                      [this] { stay(); });
                goOn();
            }
        },
        Qt::SingleShotConnection);
    openDialog(box);
}

void ExportGuard::goOn() {
    if (leave_ && !exporter_.worker().busy()) {
        dismiss();
        std::exchange(leave_, {})();
    }
}

void ExportGuard::stay() {
    leave_ = {};
    dismiss();
}

} // namespace npc::ui
