#pragma once

#include "ui/support/worker.hpp"
#include "ui/tools/tool.hpp"

#include <QCoreApplication>

namespace npc::ui {

/// Fills the connected pixels that look like the clicked one, in the picture on view. As a retouch, it takes
/// a blot.
class FillTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(FillTool)

public:
    FillTool(Document& page, const ToolOptions& shared, std::function<void(const QString&)> tell)
        : Tool(page, shared), tell_(std::move(tell)) {}

    void begin(const ToolPoint& point) override;
    void cancel() override { worker_.cancel(); }
    bool usesTolerance() const override { return true; }

private:
    std::function<void(const QString&)> tell_;
    Worker worker_;
};

/// Takes up the class that is painted under the pointer, or else the one that is segmented there.
class PickTool : public Tool {
public:
    using Tool::Tool;

    void begin(const ToolPoint& point) override;
    void cancel() override { worker_.cancel(); }

private:
    Worker worker_;
};

} // namespace npc::ui
