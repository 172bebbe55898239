#include "core/corrections/registration.hpp"

#include "core/bands/computed_band.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include <algorithm>
#include <atomic>

namespace npc {
namespace {

/// Edges, because ink that is dark in one band may be light in the next.
cv::Mat edgesOf(const Band& band, const LevelArea& part) {
    cv::Mat values = floatsOf(band, part);
    const ValueRange range = band.summary().usefulRange();
    cv::patchNaNs(values, band.summary().mean);
    values = (cv::min(cv::max(values, range.low), range.high) - range.low) / std::max(range.width(), 1e-30);
    cv::GaussianBlur(values, values, {}, 1.2);
    cv::Mat across;
    cv::Mat down;
    cv::Sobel(values, across, CV_32F, 1, 0);
    cv::Sobel(values, down, CV_32F, 0, 1);
    cv::magnitude(across, down, values);
    return values;
}

/// Measures other bands against one: roughly on the whole page, then finely where it has most detail.
class ShiftMeter {
public:
    explicit ShiftMeter(const Band& reference) {
        constexpr int side = 384;
        const PyramidLayout& layout = reference.layout();
        int level = std::max(0, layout.levelCount() - 2);
        // A narrow strip would have no height left.
        while (level > 0 && std::min(layout.grid(level).size().width, layout.grid(level).size().height) < 4) {
            --level;
        }
        whole_ = {layout.grid(level).bounds(), level, Reduction::Mean};
        coarse_ = edgesOf(reference, whole_);
        cv::Mat detail;
        cv::blur(coarse_, detail, cv::Size(1, 1) * std::max(1, side >> level), {-1, -1}, cv::BORDER_CONSTANT);
        cv::Point richest;
        cv::minMaxLoc(detail, nullptr, nullptr, nullptr, &richest);
        window_ = cv::Rect(richest * (1 << level) - cv::Point(side, side) / 2, cv::Size(side, side)) &
                  layout.grid(0).bounds();
        fine_ = edgesOf(reference, {window_});
    }

    std::optional<cv::Point2d> measure(const Band& band) const {
        cv::Mat taper;
        cv::createHanningWindow(taper, coarse_.size(), CV_32F);
        const cv::Point rough =
            cv::phaseCorrelate(coarse_.clone(), edgesOf(band, whole_), taper) * (1 << whole_.level);
        std::optional<cv::Point2d> best;
        double bestAgreement = leastAgreement;
        for (const cv::Point start :
             rough == cv::Point() ? std::vector{rough} : std::vector{rough, cv::Point()}) {
            const auto [agreement, shift] = align(fine_, edgesOf(band, {window_ + start}), 1e-4);
            if (agreement > bestAgreement) {
                bestAgreement = agreement;
                best = cv::Point2d(start) + shift;
            }
        }
        return best;
    }

    /// False where the band is, or may be, shifted by more than `most`.
    bool isInLine(const Band& band, double most) const {
        const cv::Rect middle(cv::Point(window_.size() / 4), window_.size() / 2);
        const auto [agreement, shift] =
            align(fine_(middle).clone(), edgesOf(band, {middle + window_.tl()}), 1e-3);
        return (agreement > leastAgreement && cv::norm(shift) < most) ||
               cv::norm(measure(band).value_or(cv::Point2d())) < most;
    }

private:
    static constexpr double leastAgreement = 0.6;

    /// How well two pictures agree at the shift that is found, and that shift.
    static std::pair<double, cv::Point2d> align(const cv::Mat& reference, const cv::Mat& edges,
                                                double leastGain) {
        cv::Mat_<float> warp = cv::Mat::eye(2, 3, CV_32F);
        try {
            const double agreement = cv::findTransformECC(
                reference, edges, warp, cv::MOTION_TRANSLATION,
                {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 25, leastGain}, cv::noArray(), 1);
            return {agreement, {warp(0, 2), warp(1, 2)}};
        } catch (const cv::Exception&) {
            // ECC throws where the pictures have nothing in common.
            return {};
        }
    }

    LevelArea whole_;
    cv::Rect window_;
    cv::Mat coarse_;
    cv::Mat fine_;
};

bool canShowShifts(const Page& page) {
    return page.ownBands().size() >= 2 && std::min(page.source.size().width, page.source.size().height) >= 48;
}

} // namespace

int sharpestOf(const Page& page, const std::vector<int>& indices) {
    return std::ranges::max(indices, {}, [&](int index) {
        const Band& band = *page.bands[index];
        const int level = band.layout().levelCount() - 1;
        cv::Scalar mean;
        cv::Scalar deviation;
        cv::meanStdDev(edgesOf(band, {band.layout().grid(level).bounds(), level, Reduction::Mean}), mean,
                       deviation);
        return deviation[0];
    });
}

std::vector<std::optional<cv::Point2d>> measureShifts(const Page& page, const Job& job) {
    std::vector<std::optional<cv::Point2d>> shifts(page.bands.size());
    const std::vector<int> indices = page.ownBands();
    if (!canShowShifts(page)) {
        return shifts;
    }
    const int reference = sharpestOf(page, indices);
    const ShiftMeter meter(*page.bands[reference]);
    parallelFor(static_cast<int>(indices.size()), job, [&](int i) {
        shifts[indices[i]] = indices[i] == reference ? cv::Point2d() : meter.measure(*page.bands[indices[i]]);
    });
    // The band that lies nearest to all others stays where it is, the first of equals.
    const auto distanceToAll = [&](int index) {
        double sum = 0;
        for (const auto& other : shifts) {
            sum += !shifts[index] ? HUGE_VAL : other ? cv::norm(*other - *shifts[index]) : 0;
        }
        return sum;
    };
    const cv::Point2d origin = shifts[std::ranges::min(indices, {}, distanceToAll)].value();
    for (auto& shift : shifts) {
        shift = shift ? std::optional(*shift - origin) : std::nullopt;
    }
    return shifts;
}

std::string shiftsText(const PageSource& page, const std::vector<std::optional<cv::Point2d>>& shifts,
                       double least) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < shifts.size(); ++i) {
        if (shifts[i] && cv::norm(*shifts[i]) >= least) {
            parts.push_back(
                formatted("{} by ({:+.2f}, {:+.2f}) pixels", page.bands[i].name, shifts[i]->x, shifts[i]->y));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string shiftsToWarnOf(const Page& page, const Job& job) {
    constexpr double shiftWorthWarning = 0.75;
    if (!canShowShifts(page)) {
        return {};
    }
    const std::vector<int> indices = page.ownBands();
    const ShiftMeter meter(*page.bands[sharpestOf(page, indices)]);
    std::atomic<bool> inLine = true;
    parallelFor(static_cast<int>(indices.size()), job.silent(), [&](int i) {
        // Under half, since two bands may lie on opposite sides of the reference.
        if (inLine && !meter.isInLine(*page.bands[indices[i]], 0.4 * shiftWorthWarning)) {
            inLine = false;
        }
    });
    return inLine ? "" : shiftsText(page.source, measureShifts(page, job), shiftWorthWarning);
}

PageSource registered(PageSource page, const std::vector<std::optional<cv::Point2d>>& shifts) {
    for (std::size_t i = 0; i < shifts.size(); ++i) {
        if (shifts[i] && cv::norm(*shifts[i]) >= shiftWorthCorrecting) {
            page.bands[i].changeCorrection([&](Correction& correction) { correction.shift += *shifts[i]; });
        }
    }
    page.refreshDerivations();
    return page;
}

} // namespace npc
