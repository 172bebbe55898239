#include "core/formats/camera.hpp"

#include "core/support/text.hpp"

#include <algorithm>
#include <array>

namespace npc {

bool namesCamera(const std::string& make, const std::string& model, bool isUsuallyCamera) {
    constexpr std::array scannerWords{
        "scan",     "epson", "zeutschel", "i2s",    "image access", "bookeye", "cruse", "metis",  "plustek",
        "microtek", "xerox", "lide",      "imacon", "flextight",    "hewlett", "pfu",   "fujitsu"};
    constexpr std::array cameraWords{"canon",  "nikon",   "sony",       "phase one", "hasselblad", "fujifilm",
                                     "leica",  "olympus", "om digital", "panasonic", "pentax",     "sinar",
                                     "mamiya", "apple",   "samsung",    "google"};
    const std::string text = asciiLower(make + " " + model);
    const auto isNamed = [&](const char* word) { return text.find(word) != std::string::npos; };
    return !trimmed(text).empty() && std::ranges::none_of(scannerWords, isNamed) &&
           (isUsuallyCamera || std::ranges::any_of(cameraWords, isNamed));
}

} // namespace npc
