#pragma once

#include "core/page/band_source.hpp"

namespace npc {

struct FoundFile {
    Path path;
    bool named = false; ///< Given by the user, not found in a folder.
    std::vector<BandSource> bands{};
    std::string reason{}; ///< Why it is left out.
    std::string page{};
    bool broken = false;

    bool taken() const { return reason.empty(); }
    /// That of its largest picture; the others are previews or do not belong.
    cv::Size size() const;
};

/// Judges the files together: gives them wavelengths and pages, and leaves out what is not a
/// capture. Returns warnings about what is taken in spite of a doubt.
std::vector<std::string> applySurveyRules(std::vector<FoundFile>& files);

} // namespace npc
