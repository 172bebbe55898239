#pragma once

#include "ui/window/notice_bar.hpp"

namespace npc::ui {

class Exporter;

/// Keeps a page from being left while it is exported. As a widget, it is the notice that says so.
class ExportGuard : public NoticeBar {
    Q_OBJECT

public:
    explicit ExportGuard(Exporter& exporter);

    /// Calls `leave` once no export is running, asking whether to wait for one. If an export fails
    /// meanwhile, the page stays open.
    void whenSafeToLeave(const std::function<void()>& leave);

private:
    void goOn();
    void stay();

    Exporter& exporter_;
    std::function<void()> leave_;
};

} // namespace npc::ui
