#pragma once

#include <opencv2/core/types.hpp>

class QPainter;

// Pointing the user to a place on the page.
namespace npc::ui {

class Canvas;

/// Moves the view so that `place` lies in its middle, with its surroundings.
void goToPlace(Canvas& canvas, cv::Rect place);
/// A frame that shows on light and on dark pages.
void drawPlaceFrame(QPainter& painter, const Canvas& canvas, cv::Rect place);

} // namespace npc::ui
