#include "tests/support/hand.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc::test {
namespace {

cv::Mat1f depthIn(const cv::Mat& mask) {
    cv::Mat1f depth;
    cv::distanceTransform(mask, depth, cv::DIST_L2, cv::DIST_MASK_5);
    return depth;
}

/// The pixels that are at least as deep in the mask as their neighbours on two opposite sides.
std::vector<cv::Point> middleOf(const cv::Mat1f& depth) {
    std::vector<cv::Point> inside;
    cv::findNonZero(depth > 0, inside);
    const cv::Rect inner(1, 1, depth.cols - 2, depth.rows - 2);
    std::erase_if(inside, [&](cv::Point at) {
        const auto crests = [&](cv::Point step) {
            return depth(at) > depth(at + step) + 0.3F && depth(at) >= depth(at - step);
        };
        return !inner.contains(at) || !(crests({1, 0}) || crests({0, 1}));
    });
    return inside;
}

void dab(cv::Mat1b& strokes, cv::Point2d centre, double width, int id) {
    const int reach = cvCeil(width / 2) + 1;
    for (int y = std::max(0, cvRound(centre.y) - reach);
         y <= std::min(strokes.rows - 1, cvRound(centre.y) + reach); ++y) {
        for (int x = std::max(0, cvRound(centre.x) - reach);
             x <= std::min(strokes.cols - 1, cvRound(centre.x) + reach); ++x) {
            strokes(y, x) = std::hypot(x - centre.x, y - centre.y) <= width / 2 ? id : strokes(y, x);
        }
    }
}

cv::Mat1f linesOfText(cv::Size size, int scale, int firstLine, double width) {
    const std::array words{"quod gloria beatae", "legendo epistolae", "de bono prodigio"};
    cv::Mat1b drawn = cv::Mat1b::zeros(size * 2);
    for (int line = 0; line < 4; ++line) {
        cv::putText(drawn, words[(line + firstLine) % words.size()],
                    cv::Point(20 + 9 * line, firstLine + 85 * line) * 2 * scale,
                    cv::FONT_HERSHEY_SCRIPT_SIMPLEX, 4.2 * scale, 255, cvRound(2 * width * scale) - 1,
                    cv::LINE_AA);
    }
    cv::Mat1f cover;
    cv::resize(cv::Mat1f(drawn) / 255, cover, size, 0, 0, cv::INTER_AREA);
    return cover;
}

} // namespace

cv::Mat1b strokesByHand(const cv::Mat1b& truth, Hand hand, int seed, const std::vector<int>& writing,
                        int strokesOfClass) {
    cv::RNG random(7919 * static_cast<std::uint64_t>(seed));
    const auto anyOf = [&](const std::vector<cv::Point>& points) { return points[random(points.size())]; };
    const cv::Mat1f inkDepth = depthIn(truth == writing.back());
    std::vector<float> depths;
    std::ranges::transform(middleOf(inkDepth), std::back_inserter(depths), inkDepth);
    std::ranges::sort(depths);
    const double pen = std::max(2.0, 2.0 * depths[depths.size() / 2] - 1);

    cv::Mat1b strokes = cv::Mat1b::zeros(truth.size());
    const double broad = std::max(7.0, pen);
    for (int id = 1; id <= cv::norm(truth, cv::NORM_INF); ++id) {
        const cv::Mat1b open(depthIn(truth == id) > broad + 1);
        std::vector<cv::Point> starts;
        cv::findNonZero(open, starts);
        for (int stroke = 0;
             stroke < strokesOfClass && !starts.empty() && std::ranges::count(writing, id) == 0; ++stroke) {
            const cv::Point2d start = anyOf(starts);
            const double heading = random.uniform(0.0, CV_PI);
            for (int step = -cvRound(6 * broad); step < 6 * broad; ++step) {
                const cv::Point at = start + step * cv::Point2d(std::cos(heading), std::sin(heading));
                if (cv::Rect({}, truth.size()).contains(at) && open(at) != 0) {
                    dab(strokes, at, broad, id);
                }
            }
        }
    }
    for (const int id : writing) {
        const std::vector<cv::Point> middle = middleOf(depthIn(truth == id));
        for (int stroke = 0; stroke < strokesOfClass; ++stroke) {
            const cv::Point start = anyOf(middle);
            const double phase = random.uniform(0.0, 2 * CV_PI);
            for (const cv::Point at : middle) {
                if (const double way = cv::norm(at - start); way < std::max(20.0, 4 * pen)) {
                    const double turn = phase + way / (2 * pen);
                    dab(strokes,
                        cv::Point2d(at) +
                            std::max(0.7, hand.waver * pen) * cv::Point2d(std::cos(turn), std::sin(turn)),
                        std::max(2.0, hand.brush * pen), id);
                }
            }
        }
    }
    return strokes;
}

WrittenPage writtenPage(PageStyle style) {
    const cv::Size size = cv::Size(640, 400) * style.scale;
    cv::Mat1f light(size, 210.0F);
    cv::Mat1b truth(size, 2);
    const auto darken = [&](cv::Mat1f cover, double strength, double blur, int id) {
        truth.setTo(id, cover > 0.5);
        cv::GaussianBlur(cover, cover, {}, blur * style.scale);
        light = cv::Mat(light.mul(1 - strength * cover));
    };
    if (style.stain) {
        cv::Mat1f cover = cv::Mat1f::zeros(size);
        cv::ellipse(cover, cv::Point(520, 290) * style.scale, cv::Size(95, 75) * style.scale, 20, 0, 360, 1,
                    cv::FILLED);
        darken(cover, 0.2, 2, 4);
    }
    if (style.bleedThrough) {
        cv::Mat1f cover = linesOfText(size, style.scale, 106, 6);
        cv::flip(cover, cover, 1);
        darken(cover, 0.4, 1.3, 3);
    }
    darken(linesOfText(size, style.scale, 70, 5), 0.8, 0.9, 1);
    cv::Mat1f grain(size);
    cv::RNG(5).fill(grain, cv::RNG::NORMAL, 0, 4);
    return {cv::Mat1b(cv::Mat(light + grain)), truth};
}

cv::Mat1b strokesThroughWords(const cv::Mat1b& truth, int seed) {
    cv::Mat1b strokes = strokesByHand(truth, ordinaryHand, seed);
    strokes.setTo(0, strokes == 1);
    cv::RNG random(104729 * static_cast<std::uint64_t>(seed));
    const std::vector<cv::Point> middle = middleOf(depthIn(truth == 1));
    for (int stroke = 0; stroke < 12; ++stroke) {
        const cv::Point start = middle[random(middle.size())];
        const cv::Point reach(40, random.uniform(-8, 9));
        cv::line(strokes, start - reach, start + reach, 1, 5);
    }
    return strokes;
}

void fadeInk(WrittenPage& page, cv::Range rows, double share) {
    cv::Mat1f grain(rows.size(), page.values.cols);
    cv::RNG(6).fill(grain, cv::RNG::NORMAL, 0, 4 * std::sqrt(1 - share * share));
    cv::Mat1b(cv::Mat(210 + share * (cv::Mat1f(page.values.rowRange(rows)) - 210) + grain))
        .copyTo(page.values.rowRange(rows));
}

double fOf(const cv::Mat& found, const cv::Mat& truth, int id) {
    const cv::Mat claimed = (found == id) & (truth > 0);
    return 200.0 * cv::countNonZero(claimed & (truth == id)) /
           (cv::countNonZero(claimed) + cv::countNonZero(truth == id));
}

} // namespace npc::test
