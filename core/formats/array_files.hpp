#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

// Files of arrays. Each gives one plane: the cube.

/// Refuses pickled objects.
std::vector<ImagePlane> listNumpyPlanes(const Path& file, const ReadingChoices& choices);
/// Follows no link to another file, and loads no plug-in.
std::vector<ImagePlane> listHdf5Planes(const Path& file, const ReadingChoices& choices);
/// Versions 5 to 7, and 7.3, which is HDF5 with the indices the other way round.
std::vector<ImagePlane> listMatlabPlanes(const Path& file, const ReadingChoices& choices);
std::vector<ImagePlane> listMatlab73Planes(const Path& file, const ReadingChoices& choices);

} // namespace npc
