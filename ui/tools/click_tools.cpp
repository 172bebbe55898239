#include "ui/tools/click_tools.hpp"

#include "core/analysis/blots.hpp"
#include "core/labels/flood.hpp"
#include "ui/document/document.hpp"

namespace npc::ui {

void FillTool::begin(const ToolPoint& point) {
    const ViewState& view = document().view();
    std::vector<ShownBand> shown;
    for (const std::string& name : view.falseColour.value_or(std::array{view.band, view.band, view.band})) {
        const BandPtr band =
            document().bands().band(document().bands().indexOf(name).value_or(document().shownBand()));
        if (!band) {
            return;
        }
        if (std::ranges::count(shown, band, &ShownBand::band) == 0) {
            shown.push_back({band, view.levelsOf(name).range.value_or(band->summary().usefulRange())});
        }
    }
    if (const Segmentation segmentation = document().shownSegmentation();
        segmentation && document().editor().isRetouching() && !point.erase) {
        const Paint paint = takePaint(false);
        const BlotClick click{{cvFloor(point.onPage.x), cvFloor(point.onPage.y)},
                              cvCeil(point.nearby),
                              std::max(48, cvRound(12 * document().penWidth().value_or(0))),
                              options().tolerance / 100.0,
                              paint.id};
        worker_.queue(
            [=, this, clip = document().method().regionOf(page().size())](const Worker::Context& context) {
                return [=, this, blot = blotAt(click, segmentation, shown, clip, context.job)] {
                    paintAtOnce(tr("Fill"), blot, paint);
                };
            });
        return;
    }
    worker_.queue([this, shown, start = cv::Point(cvFloor(point.onPage.x), cvFloor(point.onPage.y)),
                   tolerance = options().tolerance / 100.0,
                   clip = document().method().regionOf(page().size()),
                   paint = takePaint(point.erase)](const Worker::Context& context) {
        return [this, paint, flood = floodFrom(shown, start, tolerance, clip, context.job)] {
            paintAtOnce(tr("Fill"), flood.shape, paint);
            if (flood.cutOff) {
                tell_(tr("The fill stopped %1 pixels from the click. If it leaked, undo it and lower the "
                         "tolerance.")
                          .arg(Flood::reach));
            }
        };
    });
}

void PickTool::begin(const ToolPoint& point) {
    const cv::Point pixel(cvFloor(point.onPage.x), cvFloor(point.onPage.y));
    if (!page().contains(pixel)) {
        return;
    }
    worker_.restart([this, pixel, painted = document().editor().paintedMap().at(pixel),
                     segmentation = document().shownSegmentation()](const Worker::Context&) {
        return [this, id = painted == noClass && segmentation
                               ? segmentation({pixel, cv::Size(1, 1)}).at<ClassId>(0)
                               : painted] {
            if (id != noClass) {
                document().editor().setActiveClass(id);
            }
        };
    });
}

} // namespace npc::ui
