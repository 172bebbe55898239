#pragma once

#include <string>

namespace npc {

/// Whether the tags Make and Model name a camera. Scanners write them too. With `isUsuallyCamera`, as for the
/// EXIF of a JPEG, an unknown maker counts as one.
bool namesCamera(const std::string& make, const std::string& model, bool isUsuallyCamera);

} // namespace npc
