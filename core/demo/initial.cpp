#include "core/demo/initial.hpp"

#include <cmath>
#include <numbers>

namespace npc::demo {
namespace {

constexpr float fullTurn = 2 * std::numbers::pi_v<float>;
constexpr Nib hairline{0.8F};

/// Winds from `startRadius` to `endRadius`: a spiral, or a circle if they are equal.
PenPath coil(cv::Point2f centre, float startRadius, float endRadius, float startTurn, float turns) {
    constexpr int steps = 40;
    PenPath path;
    for (int step = 0; step <= steps; ++step) {
        const float t = static_cast<float>(step) / steps;
        const float angle = fullTurn * (startTurn + turns * t);
        path.push_back(centre +
                       cv::Point2f(std::cos(angle), std::sin(angle)) * std::lerp(startRadius, endRadius, t));
    }
    return path;
}

} // namespace

void drawInitial(Sheet& sheet, cv::Point2f centre, float radius) {
    // The paths below are in radii from the centre, with y downwards.
    const auto draw = [&](PenPath path, Nib nib) {
        for (cv::Point2f& point : path) {
            point = centre + point * radius;
        }
        sheet.draw(path, nib);
    };

    const PenPath bowl = coil({0, 0}, 0.86F, 0.86F, 0, 1);
    draw(bowl, {0.33F * radius, 8});
    draw(bowl, {0.07F * radius, 98});
    draw({{-0.4F, 0.9F}, {-0.05F, 0.9F}, {0.4F, 1.12F}, {0.8F, 1.22F}, {1.12F, 1.06F}}, {0.2F * radius, 50});

    for (const float x : {-1.0F, 1.0F}) {
        for (const float y : {-1.0F, 1.0F}) {
            const float facingAxis = x > 0 ? 0.5F : 0;
            draw(coil({0.26F * x, 0.29F * y}, 0.26F, 0.02F, facingAxis, 2.4F * x * y), hairline);
        }
        draw(coil({0.92F * x, -0.84F}, 0.17F, 0.02F, 0.25F, 2 * x), hairline);
    }
    draw({{0, -0.78F}, {0, 0.78F}}, hairline);
    draw(coil({-0.92F, 0.86F}, 0.17F, 0.02F, 0.75F, 2), hairline);

    draw({{-1.06F, -0.9F},
          {-1.17F, -0.4F},
          {-1.18F, 1},
          {-1.17F, 3.4F},
          {-1.28F, 4.3F},
          {-1.55F, 4.5F},
          {-1.62F, 4.25F},
          {-1.42F, 4.18F}},
         hairline);
    draw({{-1.62F, -1.1F},
          {-1.5F, -1.3F},
          {-1.3F, -1.1F},
          {-1.26F, 0},
          {-1.26F, 2.6F},
          {-1.36F, 3.3F},
          {-1.6F, 3.55F}},
         hairline);
    for (int curl = 0; curl < 6; ++curl) {
        const float size = 0.15F - 0.012F * curl;
        draw(coil({-1.27F - size, -0.4F + 0.52F * curl}, size, 0.02F, 0, -1.7F), hairline);
    }
}

} // namespace npc::demo
