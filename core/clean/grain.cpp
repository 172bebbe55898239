#include "core/clean/grain.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// Scatters the swatches, so that no pattern repeats.
std::uint32_t hashOfCell(int column, int row) {
    std::uint32_t hash =
        static_cast<std::uint32_t>(column) * 0x9e3779b1U ^ static_cast<std::uint32_t>(row) * 0x85ebca6bU;
    hash = (hash ^ hash >> 15) * 0xc2b2ae35U;
    return hash ^ hash >> 16;
}

} // namespace

std::vector<std::pair<float, cv::Rect>> GrainSwatches::blankCellsOf(const Patch& patch,
                                                                    const PageModel& model) {
    const cv::Mat1b bare = barePaperOf(patch, model);
    std::vector<std::pair<float, cv::Rect>> cells;
    for (int y = 0; y + side <= bare.rows; y += side) {
        for (int x = 0; x + side <= bare.cols; x += side) {
            if (const cv::Rect cell(x, y, side, side); cv::countNonZero(bare(cell)) == cell.area()) {
                cv::Scalar mean;
                cv::Scalar deviation;
                cv::meanStdDev(patch.light[patch.light.size() / 2](cell), mean, deviation);
                cells.emplace_back(static_cast<float>(deviation[0] / std::max(1.0, mean[0])), cell);
            }
        }
    }
    return cells;
}

GrainSwatches::GrainSwatches(const std::vector<cv::Mat>& cells, double blur) {
    for (const cv::Mat& cell : cells) {
        // Without the slope of the light, which would show as the swatch's edges.
        cv::Mat shade;
        cv::GaussianBlur(cell, shade, {}, cell.cols / 4.0);
        cv::Mat all;
        cv::divide(cell - shade, cv::max(shade, 1), all);
        Grain grain;
        cv::GaussianBlur(all, grain.coarse, {}, blur);
        // A filled pixel keeps its own fine grain, which does not add to this as the swatch's own would.
        const double missing = cv::norm(all, cv::NORM_L2SQR) - cv::norm(all, grain.coarse, cv::NORM_L2SQR);
        grain.coarse *= std::sqrt(std::max(0.0, missing) / (cv::norm(grain.coarse, cv::NORM_L2SQR) + 1e-12));
        grain.fine = all - grain.coarse;
        swatches_.push_back(grain);
        Grain& turned = swatches_.emplace_back();
        cv::flip(grain.coarse, turned.coarse, -1);
        cv::flip(grain.fine, turned.fine, -1);
    }
}

GrainSwatches::Grain GrainSwatches::over(cv::Rect area, int channels) const {
    Grain grain{cv::Mat::zeros(area.size(), CV_32FC(channels)),
                cv::Mat::zeros(area.size(), CV_32FC(channels))};
    if (swatches_.empty()) {
        return grain;
    }
    const int step = swatches_.front().fine.cols;
    for (int row = area.y / step; row * step < area.br().y; ++row) {
        for (int column = area.x / step; column * step < area.br().x; ++column) {
            const Grain& swatch = swatches_[hashOfCell(column, row) % swatches_.size()];
            const cv::Rect cell(column * step, row * step, step, step);
            const cv::Rect shared = cell & area;
            swatch.coarse(shared - cell.tl()).copyTo(grain.coarse(shared - area.tl()));
            swatch.fine(shared - cell.tl()).copyTo(grain.fine(shared - area.tl()));
        }
    }
    return grain;
}

} // namespace npc
