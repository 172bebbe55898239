#pragma once

#include "core/page/page_source.hpp"
#include "core/view/layers.hpp"

namespace npc {

// The page in colour.

/// The red, green and blue of a colour image of the page: of the one that the band at `index` is from, if it
/// is from one. Empty where there is none.
std::vector<int> colourBandsOf(const PageSource& page, int index);

/// `channels` on one scale, which keeps the balance of their colours. A photograph of whole numbers keeps
/// its colours. Other values are stretched, and so is one band of a stack, which is no photograph. `first` is
/// the first channel's source.
Layers onOneScale(const std::vector<BandPtr>& channels, const BandSource& first, bool isPhotograph = true);

/// The same as a screen is to show them.
Layers ownColours(const std::vector<BandPtr>& channels, const BandSource& first, bool isPhotograph = true);

/// Three layers whose bytes are in `profile`, as sRGB.
Layers inSrgb(const Layers& layers, const std::string& profile);

/// The bands of visible light, by rising wavelength. Empty unless they cover blue, green and red.
std::vector<int> visibleBandsOf(const PageSource& page);

/// Whether they are reflectance, and lie close enough together for colorimetry.
bool hasTrueColour(const PageSource& page);
/// The CIE L*a*b* of a pixel, from its value in each band. Empty without true colour, or without data.
std::optional<cv::Vec3d> labColourOf(const PageSource& page,
                                     const std::function<std::optional<double>(int band)>& valueOf);

/// `bands` are the visible ones. Without true colour, the page as a whole is taken to have the colour of
/// parchment.
Layers naturalColour(const PageSource& page, const std::vector<BandPtr>& bands);

/// Near infrared, red and green, to be shown as red, green and blue. Empty where one is lacking.
std::vector<int> infraredBandsOf(const PageSource& page);

/// What to show of the back in place of the band at `index`: its red, green and blue if it has them and
/// `inColour`, or else the band that is most like that one. Empty where there is no back.
std::vector<int> backBandsFor(const PageSource& page, int index, bool inColour);

} // namespace npc
