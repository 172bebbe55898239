#pragma once

#include "core/support/text.hpp"

#include <vector>

// Questions that names leave open, answered by opening files. A file that cannot be read gives a no.
namespace npc {

/// A colour photograph or a cube, whose name says nothing of a wavelength or a light.
bool isWholePage(const Path& file);

bool haveSameSize(const std::vector<Path>& files);

/// Whether the files of each set are grey images of one size with the same details in the same places, as
/// bands are. Each set has at least two files. Two files of up to three sets are read, and the majority
/// decides.
bool lookLikeSetsOfBands(const std::vector<std::vector<Path>>& sets);

/// The numbers of the planes of a TIFF that holds the pages of a document. Empty for any other file.
std::vector<int> documentPagesIn(const Path& file);

} // namespace npc
