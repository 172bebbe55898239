#include "core/page/orientation.hpp"

#include <opencv2/core.hpp>

namespace npc {

Orientation Orientation::fromTag(int tag) {
    return {.mirrorX = tag == 2 || tag == 3 || tag == 7 || tag == 8,
            .mirrorY = tag == 3 || tag == 4 || tag == 6 || tag == 7,
            .transpose = tag >= 5 && tag <= 8};
}

cv::Rect Orientation::uprightRect(cv::Rect rect, cv::Size stored) const {
    rect.x = mirrorX ? stored.width - rect.br().x : rect.x;
    rect.y = mirrorY ? stored.height - rect.br().y : rect.y;
    return transpose ? cv::Rect(rect.y, rect.x, rect.height, rect.width) : rect;
}

cv::Mat Orientation::upright(const cv::Mat& stored) const {
    cv::Mat mirrored;
    if (mirrorX || mirrorY) {
        constexpr int bothAxes = -1;
        cv::flip(stored, mirrored, mirrorX && mirrorY ? bothAxes : static_cast<int>(mirrorX));
    } else {
        mirrored = stored;
    }
    return transpose ? cv::Mat(mirrored.t()) : mirrored;
}

} // namespace npc
