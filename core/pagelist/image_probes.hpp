#pragma once

#include "core/support/text.hpp"

#include <vector>

// Questions that names leave open, answered by opening files. A file that cannot be read gives a no.
namespace npc {

/// A colour photograph or a cube, whose name says nothing of a wavelength or a light.
bool isWholePage(const Path& file);

bool haveSameSize(const std::vector<Path>& files);

/// Whether both are grey images of one size with the same details in the same places, as two bands are.
bool lookLikeBandsOfOnePage(const Path& first, const Path& second);

/// The numbers of the planes of a TIFF that holds the pages of a document. Empty for any other file.
std::vector<int> documentPagesIn(const Path& file);

} // namespace npc
