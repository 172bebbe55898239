#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/band_source.hpp"

namespace npc {

struct FoundFile {
    Path path;
    bool named = false; ///< Given by the user, not found in a folder.
    std::vector<BandSource> bands{};
    std::string reason{}; ///< Why it is left out.
    std::string page{};
    bool broken = false;
    bool unread = false; ///< It holds a picture in a format that is not read.
    std::vector<DoubtfulReading::Way> ways{};

    bool taken() const { return reason.empty(); }
    /// Its first band that is no preview or the like.
    const BandSource& main() const;
    cv::Size size() const { return main().size(); }
};

/// Judges the files together: gives them wavelengths and pages, and leaves out what is not a
/// capture. Returns warnings about what is taken in spite of a doubt.
std::vector<std::string> applySurveyRules(std::vector<FoundFile>& files, bool onePage);

} // namespace npc
