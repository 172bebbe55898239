#include "ui/document/pointer_probe.hpp"

namespace npc::ui {

PointerProbe::PointerProbe(const BandSet& bands) : bands_(bands) {
    due_.setSingleShot(true);
    due_.setInterval(50);
    connect(&due_, &QTimer::timeout, this, &PointerProbe::read);
    connect(&bands, &BandSet::listChanged, this, &PointerProbe::read);
}

void PointerProbe::moveTo(std::optional<cv::Point> pixel) {
    wanted_ = pixel;
    if (!due_.isActive()) {
        due_.start();
    }
}

void PointerProbe::read() {
    worker_.queue([this, pixel = wanted_, bands = bands_.bands()](const Worker::Context&) {
        std::vector<std::optional<double>> values;
        values.reserve(bands.size());
        for (const BandPtr& band : bands) {
            values.push_back(band && pixel ? band->valueAt(*pixel) : std::nullopt);
        }
        return [this, pixel, values] {
            pixel_ = pixel;
            values_ = values;
            emit changed();
        };
    });
}

} // namespace npc::ui
