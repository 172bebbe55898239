#include "core/formats/colour_profile.hpp"

#include <lcms2.h>

#include <memory>

namespace npc {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;

Profile profileOf(const std::string& bytes) {
    return {bytes.empty() ? nullptr
                          : cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
            &cmsCloseProfile};
}

} // namespace

void takeColourProfile(ImagePlane& plane, const std::string& bytes) {
    const Profile profile = profileOf(bytes);
    const bool rgb = plane.model == ColourModel::Rgb || plane.model == ColourModel::Palette ||
                     plane.model == ColourModel::YCbCr;
    const bool grey = plane.model == ColourModel::Channels && plane.channels.size() == 1;
    if (profile && (rgb || grey) &&
        cmsGetColorSpace(profile.get()) == (rgb ? cmsSigRgbData : cmsSigGrayData)) {
        plane.colourProfile = bytes;
    }
}

std::function<cv::Mat(const cv::Mat&)> convertingToSrgb(const std::string& profile, int depth) {
    const Profile source = profileOf(profile);
    const Profile screen(cmsCreate_sRGBProfile(), &cmsCloseProfile);
    // The transform's cache of one pixel is all that threads would share.
    cmsHTRANSFORM made =
        source ? cmsCreateTransform(source.get(), depth == CV_8U ? TYPE_RGB_8 : TYPE_RGB_16, screen.get(),
                                    TYPE_RGB_8, INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOCACHE)
               : nullptr;
    const std::shared_ptr<void> transform =
        made != nullptr ? std::shared_ptr<void>(made, &cmsDeleteTransform) : nullptr;
    return [transform, depth](const cv::Mat& pixels) {
        cv::Mat converted(pixels.size(), CV_8UC3);
        if (!transform) {
            pixels.convertTo(converted, CV_8U, depth == CV_8U ? 1 : 1 / 257.0);
        }
        for (int y = 0; transform && y < pixels.rows; ++y) {
            cmsDoTransform(transform.get(), pixels.ptr(y), converted.ptr(y), pixels.cols);
        }
        return converted;
    };
}

} // namespace npc
