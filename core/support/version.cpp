#include "core/support/version.hpp"

namespace npc {

const char* programVersion() {
    return NPC_VERSION;
}

const char* paperCitation() {
    return "W. Peaslee, A. Breger and C.-B. Schönlieb, “Potential Contrast: Properties, Equivalences, and "
           "Generalization to Multiple Classes”, EUSIPCO 2025.";
}

} // namespace npc
