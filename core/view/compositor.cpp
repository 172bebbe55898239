#include "core/view/compositor.hpp"

#include "core/support/job.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace npc {
namespace {

constexpr std::uint32_t opaque = 0xff000000;
constexpr Colour white = 0xffffff;
constexpr Colour black = 0x000000;

} // namespace

Colour mixColours(Colour under, Colour over, double opacity) {
    Colour mixed = 0;
    for (const int shift : {16, 8, 0}) {
        const double level = (under >> shift & 0xff) * (1 - opacity) + (over >> shift & 0xff) * opacity;
        mixed |= static_cast<Colour>(cvRound(level)) << shift;
    }
    return mixed;
}

Compositor::Compositor(const ClassList& classes, const OverlayStyle& style)
    : markContradictions_(style.mode == OverlayMode::Contradictions) {
    addRamp(black, 0);
    if (style.mode == OverlayMode::Doubt) {
        overlayRamp_[doubt::unseen] = addRamp(doubt::unseenColour, 0.8);
        overlayRamp_[doubt::closeCall] = addRamp(doubt::closeCallColour, 0.8);
    }
    if (style.mode == OverlayMode::Solid || style.mode == OverlayMode::OneClass) {
        overlayRamp_.fill(addRamp(white, 1));
    }
    for (const LabelClass& one : classes) {
        const bool shown = !style.hidden.contains(one.id);
        if (style.mode == OverlayMode::OneClass && one.id == style.isolated) {
            overlayRamp_[one.id] = addRamp(black, 1);
        } else if (shown && (style.mode == OverlayMode::Tint || style.mode == OverlayMode::Solid)) {
            overlayRamp_[one.id] = addRamp(one.colour, style.mode == OverlayMode::Tint ? style.opacity : 1);
        }
        if (shown && style.showLabels && style.mode != OverlayMode::OneClass) {
            labelRamp_[one.id] = addRamp(one.colour, markContradictions_ ? 0.2 : 0.85);
            outline_[one.id] = opaque | mixColours(one.colour, black, 0.45);
        }
    }
}

int Compositor::addRamp(Colour colour, double opacity) {
    const int start = static_cast<int>(ramps_.size());
    for (Colour grey = 0; grey < 256; ++grey) {
        ramps_.push_back(opaque | mixColours(grey * 0x010101, colour, opacity));
    }
    return start;
}

void Compositor::setLookupTable(const LookupTable& table) {
    table_ = table;
    rampOfBin_.assign(1, overlayRamp_[noClass]);
    std::ranges::transform(table, std::back_inserter(rampOfBin_),
                           [this](ClassId id) { return overlayRamp_[id]; });
}

void Compositor::compose(const Planes& planes, cv::Rect area, Colour surround, cv::Mat& picture) const {
    constexpr int rowsAtATime = 32;
    constexpr int pixelsWorthAThread = 1 << 18;
    parallelFor((area.height + rowsAtATime - 1) / rowsAtATime,
                [&](int part) {
                    composeRows(planes,
                                cv::Rect(area.x, area.y + part * rowsAtATime, area.width, rowsAtATime) & area,
                                surround, picture);
                },
                std::clamp(area.area() / pixelsWorthAThread, 1, coreCount()));
}

void Compositor::composeRows(const Planes& planes, cv::Rect area, Colour surround, cv::Mat& picture) const {
    const cv::Rect inside = area & planes.page;
    for (int y = area.y; y < area.br().y; ++y) {
        auto* out = picture.ptr<std::uint32_t>(y);
        const bool onPage = y >= inside.y && y < inside.br().y;
        const cv::Range columns = onPage ? cv::Range(inside.x, inside.br().x) : cv::Range(area.x, area.x);
        std::fill(out + area.x, out + columns.start, opaque | surround);
        std::fill(out + columns.end, out + area.br().x, opaque | surround);
        if (onPage) {
            composeRow(planes, y, columns, out);
        }
        for (int x = columns.start; planes.region && x < columns.end; ++x) {
            if (!planes.region->contains({x, y})) {
                out[x] = opaque | planes.greys.at<std::uint8_t>(y, x) / 3 * 0x010101;
            }
        }
        if (onPage && !planes.labels.empty()) {
            drawLabelRow(planes, y, columns, out);
        }
    }
}

cv::Mat Compositor::rgbOf(const Planes& planes) const {
    cv::Mat words(planes.greys.size(), CV_8UC4);
    compose(planes, {{}, words.size()}, white, words);
    cv::Mat rgb(words.size(), CV_8UC3);
    std::transform(
        words.ptr<std::uint32_t>(), words.ptr<std::uint32_t>() + words.total(), rgb.ptr<cv::Vec3b>(),
        [](std::uint32_t word) { return cv::Vec3b(word >> 16 & 0xff, word >> 8 & 0xff, word & 0xff); });
    return rgb;
}

LookupTable identityTable() {
    LookupTable table(classIdCount);
    std::iota(table.begin(), table.end(), noClass);
    return table;
}

void Compositor::composeRow(const Planes& planes, int y, cv::Range columns,
                            std::uint32_t* __restrict out) const {
    const std::uint8_t* greys = planes.greys.ptr(y);
    const std::uint32_t* ramps = ramps_.data();
    const bool segmented = !planes.bins.empty() && rampOfBin_.size() > 1;
    if (!planes.greenAndBlue[0].empty()) {
        const std::uint8_t* greens = planes.greenAndBlue[0].ptr(y);
        const std::uint8_t* blues = planes.greenAndBlue[1].ptr(y);
        for (int x = columns.start; x < columns.end; ++x) {
            const std::uint32_t* ramp = ramps + (segmented ? rampOfBin_[planes.bins.at<int>(y, x) + 1] : 0);
            out[x] = (ramp[greys[x]] & 0xffff0000) | (ramp[greens[x]] & 0xff00) | (ramp[blues[x]] & 0xff);
        }
        return;
    }
    if (!segmented) {
        std::transform(greys + columns.start, greys + columns.end, out + columns.start,
                       [](std::uint32_t grey) { return opaque | grey * 0x010101; });
        return;
    }
    const int* bins = planes.bins.ptr<int>(y);
    const int* rampOfBin = rampOfBin_.data() + 1;
#pragma GCC unroll 4
    for (int x = columns.start; x < columns.end; ++x) {
        out[x] = ramps[rampOfBin[bins[x]] + greys[x]];
    }
}

void Compositor::drawLabelRow(const Planes& planes, int y, cv::Range columns, std::uint32_t* out) const {
    const ClassId* ids = planes.labels.ptr(y);
    const std::uint8_t* greys = planes.greys.ptr(y);
    constexpr int stride = 16;
    constexpr std::array<ClassId, stride> nothing{};
    const auto same = [](const ClassId* a, const ClassId* b) { return std::memcmp(a, b, stride) == 0; };
    const auto insideOneStroke = [&](int x) {
        return x > 0 && x + stride < planes.labels.cols && same(ids + x, ids + x - 1) &&
               same(ids + x, ids + x + 1) && same(ids + x, planes.labels.ptr(std::max(y - 1, 0), x)) &&
               same(ids + x, planes.labels.ptr(std::min(y + 1, planes.labels.rows - 1), x));
    };
    int x = columns.start;
    for (; x + stride <= columns.end; x += stride) {
        if (same(ids + x, nothing.data())) {
            continue;
        }
        if (!markContradictions_ && labelRamp_[ids[x]] != 0 && insideOneStroke(x)) {
            std::transform(greys + x, greys + x + stride, out + x,
                           [ramp = &ramps_[labelRamp_[ids[x]]]](std::uint8_t grey) { return ramp[grey]; });
        } else {
            drawLabelPixels(planes, y, {x, x + stride}, out);
        }
    }
    drawLabelPixels(planes, y, {x, columns.end}, out);
}

void Compositor::drawLabelPixels(const Planes& planes, int y, cv::Range columns,
                                 std::uint32_t* __restrict out) const {
    const ClassId* ids = planes.labels.ptr(y);
    const ClassId* above = planes.labels.ptr(std::max(y - 1, 0));
    const ClassId* below = planes.labels.ptr(std::min(y + 1, planes.labels.rows - 1));
    const std::uint8_t* greys = planes.greys.ptr(y);
    const int* bins = markContradictions_ && !table_.empty() ? planes.bins.ptr<int>(y) : nullptr;
    const int lastColumn = planes.labels.cols - 1;
    for (int x = columns.start; x < columns.end; ++x) {
        const ClassId id = ids[x];
        if (labelRamp_[id] == 0) {
            continue;
        }
        if (bins != nullptr && bins[x] >= 0 && table_[bins[x]] != id && table_[bins[x]] != noClass) {
            out[x] = opaque | doubt::contradictedColour;
        } else {
            // The outline tells a stroke from the overlay of its own colour.
            const bool inner = above[x] == id && below[x] == id && ids[std::max(x - 1, 0)] == id &&
                               ids[std::min(x + 1, lastColumn)] == id;
            out[x] = inner ? ramps_[labelRamp_[id] + greys[x]] : outline_[id];
        }
    }
}

} // namespace npc
