#include "core/view/viewport.hpp"

#include <algorithm>

namespace npc {
namespace {

cv::Rect enclosing(cv::Point2d topLeft, cv::Point2d bottomRight) {
    const auto whole = [](double value) { return static_cast<int>(std::clamp(value, -1e9, 1e9)); };
    return {cv::Point(whole(std::floor(topLeft.x)), whole(std::floor(topLeft.y))),
            cv::Point(whole(std::ceil(bottomRight.x)), whole(std::ceil(bottomRight.y)))};
}

} // namespace

Viewport Viewport::fitting(cv::Size page, cv::Size screen) {
    constexpr double filled = 0.98;
    screen = {std::max(screen.width, 1), std::max(screen.height, 1)};
    const double zoom = filled * std::min(static_cast<double>(screen.width) / page.width,
                                          static_cast<double>(screen.height) / page.height);
    return Viewport{screen, zoom, {}}.centredOn({page.width / 2.0, page.height / 2.0}, zoom);
}

cv::Rect Viewport::screenRect(cv::Rect onPage) const {
    return enclosing(toScreen(onPage.tl()), toScreen(onPage.br())) & bounds();
}

cv::Rect Viewport::pageRect(cv::Rect onScreen) const {
    return enclosing(toPage(onScreen.tl()), toPage(onScreen.br()));
}

Viewport Viewport::placing(cv::Point2d onPage, cv::Point2d onScreen, double newZoom) const {
    return {screen, newZoom, onPage - onScreen / newZoom};
}

Viewport Viewport::centredOn(cv::Point2d onPage, double newZoom) const {
    return placing(onPage, {screen.width / 2.0, screen.height / 2.0}, newZoom);
}

Viewport Viewport::keptOn(cv::Size page) const {
    const auto keep = [this](double start, int screenLength, int pageLength) {
        const double inView = std::min<double>(screenLength / zoom / 8, pageLength);
        return std::clamp(start, inView - screenLength / zoom, pageLength - inView);
    };
    return {
        screen, zoom, {keep(origin.x, screen.width, page.width), keep(origin.y, screen.height, page.height)}};
}

std::optional<cv::Point> Viewport::shiftFrom(const Viewport& earlier) const {
    const cv::Point2d exact = toScreen(earlier.origin);
    if (screen != earlier.screen || zoom != earlier.zoom || std::abs(exact.x) >= screen.width - 1 ||
        std::abs(exact.y) >= screen.height - 1) {
        return std::nullopt;
    }
    const cv::Point whole(exact);
    constexpr double roundingError = 1e-6;
    return cv::norm(exact - cv::Point2d(whole)) < roundingError ? std::optional(whole) : std::nullopt;
}

} // namespace npc
