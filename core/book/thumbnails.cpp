#include "core/book/thumbnails.hpp"

#include "core/export/image_writer.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"

#include <opencv2/core.hpp>

namespace npc {

void writeThumbnail(const Path& file, const cv::Mat& picture) {
    StreamedImage thumbnail{picture.size(), picture.type(), [&](cv::Rect area) { return picture(area); }};
    thumbnail.metadata[tag::exportKind] = "thumbnail";
    writeImage(file, thumbnail);
}

cv::Mat thumbnailOfFile(const Path& file, const Job& job) {
    const ImagePlanePtr plane = describeImageFile(file).front();
    const cv::Size size = plane->size();
    const int step =
        std::max((size.width - 1) / thumbnailBox.width, (size.height - 1) / thumbnailBox.height) + 1;
    const cv::Size small((size.width + step - 1) / step, (size.height + step - 1) / step);
    const std::vector<int> channels = plane->hasColour() ? std::vector{0, 1, 2} : std::vector{0};
    cv::Mat1f counts(small, 0);
    std::vector<cv::Mat1f> sums(channels.size());
    std::ranges::generate(sums, [&] { return counts.clone(); });
    readPlane(
        *plane, channels,
        [&](cv::Rect area, const std::vector<cv::Mat>& values) {
            for (int y = 0; y < area.height; ++y) {
                for (int x = 0; x < area.width; ++x) {
                    const cv::Point cell((area.x + x) / step, (area.y + y) / step);
                    ++counts(cell);
                    for (std::size_t channel = 0; channel < sums.size(); ++channel) {
                        sums[channel](cell) += static_cast<float>(values[channel].at<std::uint8_t>(y, x));
                    }
                }
            }
            return true;
        },
        job);
    std::vector<cv::Mat> means(sums.size());
    for (std::size_t channel = 0; channel < sums.size(); ++channel) {
        cv::divide(sums[channel], counts, means[channel], 1, CV_8U);
    }
    cv::Mat picture;
    cv::merge(means, picture);
    return picture;
}

} // namespace npc
