#pragma once

#include "core/pipeline/export_kinds.hpp"

namespace npc {

/// One picture of a page that can be published.
struct WebLayer {
    enum class Kind { ColourView, Band, Revealed, Cleaned, Removed, Classes };
    static constexpr std::array kindNames{"colour",  "bands",   "revealed",
                                          "cleaned", "removed", "segmentation"};

    Kind kind{};
    std::string name; ///< By which the user chooses it: a band's name, or its kind's.
    std::string title;
    bool isInColour = false;
    bool isUsual = true; ///< It is published unless the user chooses the layers.
    int band = 0;
    /// A band's wavelength, or else its number. Unlike its name, that is the same on the other pages of a
    /// book.
    std::string bandKey{};

    const char* kindName() const { return kindNames.at(static_cast<std::size_t>(kind)); }
    bool isResult() const { return kind > Kind::Band; }
    /// An empty `choice` stands for the usual layers. It may name bands and kinds.
    bool isAmong(const std::set<std::string>& choice) const;
    /// What its files will take, within a factor of about two.
    double likelyBytes(cv::Size size) const;
};

/// All that the page offers. Results need `hasClasses`. Reads no pixel.
std::vector<WebLayer> webLayersOf(const Page& page, const Method& method, const ViewState& view,
                                  bool hasClasses);

struct WebPicture {
    StreamedImage image; ///< Its description says how it was made.
    std::string caution; ///< Empty where it shows the object as it was captured.
};

/// Throws where the labels do not allow that result.
WebPicture webPictureOf(const WebLayer& layer, Pipeline& pipeline, const ViewState& view);

/// Such as "about 120 MB".
std::string likelySizeText(double bytes);

} // namespace npc
