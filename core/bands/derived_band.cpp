#include "core/bands/derived_band.hpp"

#include "core/algebra/spectral_angle.hpp"
#include "core/bands/median_filter.hpp"
#include "core/bands/warped_values.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// The local background of a band, small enough to keep whole, so that tiles have no seams.
class Background {
public:
    Background(const Band& band, double radius, const Job& job) {
        constexpr int reach = 8;
        constexpr double longestSide = 512;
        const cv::Size page = band.size();
        const double step =
            std::max({1.0, radius / reach, page.width / longestSide, page.height / longestSide});
        const int level = std::min(static_cast<int>(std::log2(step)), band.layout().levelCount() - 1);
        cv::Mat_<float> small;
        cv::resize(floatsOf(band, {band.layout().grid(level).bounds(), level, Reduction::Mean}), small,
                   {cvCeil(page.width / step), cvCeil(page.height / step)}, 0, 0, cv::INTER_AREA);
        // The median passes over writing, which a mean would let darken the background.
        values_ = medianFiltered(small, reach, static_cast<float>(band.summary().mean), job);
        cv::GaussianBlur(values_, values_, {}, 1.5);
        scale_ = {static_cast<double>(small.cols) / page.width,
                  static_cast<double>(small.rows) / page.height};
    }

    /// At a page pixel.
    float at(int x, int y) const {
        const double across = std::clamp((x + 0.5) * scale_.x - 0.5, 0.0, values_.cols - 1.0);
        const double down = std::clamp((y + 0.5) * scale_.y - 0.5, 0.0, values_.rows - 1.0);
        const int left = static_cast<int>(across);
        const int top = static_cast<int>(down);
        const auto along = [&](const float* row) {
            return row[left] + (row[std::min(left + 1, values_.cols - 1)] - row[left]) * (across - left);
        };
        const double upper = along(values_[top]);
        return static_cast<float>(upper + (along(values_[std::min(top + 1, values_.rows - 1)]) - upper) *
                                              (down - top));
    }

private:
    cv::Mat_<float> values_;
    cv::Point2d scale_;
};

/// Plain loops, because OpenCV's vector code and its scalar tail round differently, which would show as
/// seams.
template <typename Combine>
void combineInto(cv::Mat& values, const cv::Mat& other, const Combine& combine) {
    std::transform(values.ptr<float>(), values.ptr<float>() + values.total(), other.ptr<float>(),
                   values.ptr<float>(), combine);
}

cv::Mat flattened(const Band& band, const Background& background, float offset, const LevelArea& part) {
    cv::Mat_<float> values = floatsOf(band, part);
    for (int y = 0; y < values.rows; ++y) {
        for (int x = 0; x < values.cols; ++x) {
            values(y, x) =
                (values(y, x) + offset) /
                (background.at((part.area.x + x) << part.level, (part.area.y + y) << part.level) + offset);
        }
    }
    return values;
}

cv::Mat mixed(const Recipe& recipe, const std::vector<BandPtr>& inputs, const LevelArea& part) {
    cv::Mat values(part.area.size(), CV_32F, recipe.offset);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (const auto weight = static_cast<float>(recipe.weights[i]); weight != 0) {
            combineInto(values, floatsOf(*inputs[i], part),
                        [weight](float sum, float value) { return sum + weight * value; });
        }
    }
    return values;
}

cv::Mat anglesTo(const Recipe& recipe, const std::vector<BandPtr>& inputs, const LevelArea& part) {
    std::vector<cv::Vec2d> sums(part.area.area());
    double ofReference = 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const cv::Mat1f values = floatsOf(*inputs[i], part);
        for (std::size_t at = 0; at < sums.size(); ++at) {
            sums[at] += cv::Vec2d(recipe.weights[i], values[0][at]) * values[0][at];
        }
        ofReference += recipe.weights[i] * recipe.weights[i];
    }
    cv::Mat1f angles(part.area.size());
    // Black has no shape, and is as unlike any spectrum as can be.
    std::ranges::transform(sums, angles[0], [&](const cv::Vec2d& sum) {
        return sum[1] == 0 ? 90 : static_cast<float>(spectralAngle(sum[0], sum[1], ofReference));
    });
    return angles;
}

/// What `source` has at each pixel's place plus `shift`.
cv::Mat shifted(const std::function<cv::Mat(const LevelArea&)>& source, cv::Point2d shift, LevelArea part) {
    const cv::Size size = part.area.size();
    // Above level 0, a blend of samples that lie far apart would be no value of the page.
    if (part.level > 0) {
        shift = cv::Point(shift / (1 << part.level));
    }
    const cv::Point whole(cvFloor(shift.x), cvFloor(shift.y));
    const cv::Point2f rest = shift - cv::Point2d(whole);
    part.area = {part.area.tl() + whole, size + cv::Size(1, 1)};
    const cv::Mat_<float> from = source(part);
    const auto blend = [](float a, float b, float share) { return share == 0 ? a : a + (b - a) * share; };
    cv::Mat_<float> values(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            values(y, x) = blend(blend(from(y, x), from(y, x + 1), rest.x),
                                 blend(from(y + 1, x), from(y + 1, x + 1), rest.x), rest.y);
        }
    }
    return values;
}

} // namespace

BandPtr deriveBand(const Recipe& recipe, const std::vector<BandPtr>& inputs, const Job& job) {
    const auto offset = static_cast<float>(recipe.offset);
    std::function<cv::Mat(const LevelArea&)> compute = [recipe, inputs](const LevelArea& part) {
        return recipe.kind == DerivedKind::Angle ? anglesTo(recipe, inputs, part)
                                                 : mixed(recipe, inputs, part);
    };
    if (recipe.kind == DerivedKind::Flatten) {
        compute = [band = inputs[0], offset, background = Background(*inputs[0], recipe.radius, job)](
                      const LevelArea& part) { return flattened(*band, background, offset, part); };
    } else if (recipe.kind == DerivedKind::Ratio) {
        compute = [inputs, offset](const LevelArea& part) {
            cv::Mat values = floatsOf(*inputs[0], part);
            combineInto(values, floatsOf(*inputs[1], part),
                        [offset](float a, float b) { return (a + offset) / (b + offset); });
            return values;
        };
    }
    return computedBand(inputs[0]->size(), compute, job);
}

BandPtr correctBand(const BandPtr& raw, const BandPtr& flat, const BandPtr& dark,
                    const Correction& correction, const Job& job) {
    // The flat's own level is put back, so that values stay on the camera's scale.
    const auto level =
        static_cast<float>(flat ? flat->summary().mean - (dark ? dark->summary().mean : 0) : 1);
    const auto evened = [=](const LevelArea& part) {
        const auto lessDark = [&](const Band& band) {
            cv::Mat values = floatsOf(band, part);
            if (dark) {
                combineInto(values, floatsOf(*dark, part), std::minus{});
            }
            return values;
        };
        cv::Mat values = lessDark(*raw);
        if (flat) {
            combineInto(values, lessDark(*flat), [level](float value, float light) {
                return light > 0 ? value / light * level : NAN;
            });
        }
        return values;
    };
    if (const std::shared_ptr<const Warp>& warp = correction.warp) {
        return computedBand(
            warp->page, [=](const LevelArea& part) { return warpedValues(evened, *warp, part); }, job);
    }
    const cv::Point2d shift = correction.shift;
    return computedBand(
        raw->size(),
        [=](const LevelArea& part) {
            return shift == cv::Point2d() ? evened(part) : shifted(evened, shift, part);
        },
        job);
}

std::string warpText(const Warp& warp) {
    const cv::Point2d centre(warp.page.width / 2.0, warp.page.height / 2.0);
    const cv::Point2d moved = warp(centre) - warp.fieldAt(centre) -
                              cv::Point2d(warp.capture.width / 2.0, warp.capture.height / 2.0);
    const cv::Matx22d linear = warp.linearPart();
    const double flip = warp.mirrors() ? -1 : 1;
    const double degrees =
        std::atan2(linear(1, 0) - flip * linear(0, 1), flip * linear(0, 0) + linear(1, 1)) * 180 / CV_PI;
    std::vector<std::string> parts;
    if (warp.mirrors()) {
        parts.emplace_back(translated("mirrored"));
    }
    parts.push_back(
        formatted("a shift of ({:+.1f}, {:+.1f}) pixels, a turn of {:+.2f}° and a scale of {:.4f} taken out",
                  moved.x, moved.y, degrees, warp.scale()));
    if (warp.perspective != cv::Point2d()) {
        parts.emplace_back(translated("and the perspective of a tilted camera"));
    }
    if (!warp.field.empty()) {
        const auto length = [](cv::Point2d move) { return cv::norm(move); };
        parts.push_back(formatted("and local movement of up to {:.1f} pixels",
                                  length(std::ranges::max(warp.field, {}, length)) / warp.scale()));
    }
    return formatted("{}; {:.2f} pixels are left at the matched places", fmt::join(parts, ", "),
                     warp.residual);
}

std::string recipeText(const BandSource& band) {
    std::vector<std::string> parts;
    if (band.correction) {
        if (const auto& dark = band.correction->dark) {
            parts.push_back(formatted("dark frame {}", toUtf8(dark->file().filename())));
        }
        if (const auto& flat = band.correction->flat) {
            parts.push_back(formatted("flat field {}", toUtf8(flat->file().filename())));
        }
        if (const cv::Point2d shift = band.correction->shift; shift != cv::Point2d()) {
            parts.push_back(formatted("a shift of ({:+.2f}, {:+.2f}) pixels taken out", shift.x, shift.y));
        }
        if (band.correction->warp) {
            parts.push_back(warpText(*band.correction->warp));
        }
        if (const auto& white = band.correction->white) {
            parts.push_back(formatted("reflectance by a white target of {:g} at x {}, y {}",
                                      white->reflectance, white->box.x, white->box.y));
        }
        return formatted("corrected: {}", fmt::join(parts, ", "));
    }
    if (!band.derivation) {
        return "";
    }
    const auto& [recipe, inputs] = *band.derivation;
    const auto term = [&](const BandSource& input) {
        return band.derivation->recipe.offset == 0
                   ? input.name
                   : fmt::format("({} + {:.4g})", input.name, band.derivation->recipe.offset);
    };
    if (recipe.kind == DerivedKind::Flatten) {
        return formatted("{} / its median within {:g} pixels", term(inputs[0]), recipe.radius);
    }
    if (recipe.kind == DerivedKind::Angle) {
        return formatted("the spectral angle, in degrees, to ({:.4g})", fmt::join(recipe.weights, ", "));
    }
    if (recipe.kind == DerivedKind::Ratio) {
        return term(inputs[0]) + " / " + term(inputs[1]);
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        parts.push_back(fmt::format("{:+.4g} × {}", recipe.weights[i], inputs[i].name));
    }
    return fmt::format("{}", fmt::join(parts, "  "));
}

} // namespace npc
