#pragma once

#include "ui/charts/chart.hpp"

#include <QImage>

// A chart in print colours. Safe on any thread.
namespace npc::ui {

QImage chartImage(const Chart& chart, QSize size, double scale, bool titled);
std::string chartSvg(const Chart& chart, QSize size, bool titled);
std::string encoded(const QImage& image, const char* format);

} // namespace npc::ui
