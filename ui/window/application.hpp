#pragma once

#include <QApplication>

namespace npc::ui {

/// Qt, set up for our window. It outlives every background thread.
class Application : public QApplication {
    Q_OBJECT

public:
    Application(int& argc, char** argv);
    ~Application() override;
};

} // namespace npc::ui
