#pragma once

#include "ui/window/notice_bar.hpp"

namespace npc::ui {

/// A few steps on the sample page, shown by themselves the first time that it opens.
class Guide : public NoticeBar {
    Q_OBJECT

public:
    void start() { showStep(0); }
    void startIfUnseen();

private:
    void showStep(int step);
};

} // namespace npc::ui
