#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/page_source.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Something found among the inputs: a band on offer, or a file that gives none.
struct Candidate {
    Path file;
    std::optional<BandSource> band;
    std::string reason;  ///< Why it is left out; empty for a band that is taken.
    std::string page;    ///< Empty unless the inputs hold several pages.
    bool broken = false; ///< It should have been a band, so leaving it out needs the user's consent.

    bool taken() const { return reason.empty(); }
};

/// What the user's files and folders hold, before anything is decided.
struct Survey {
    std::vector<Path> inputs;
    std::string title;
    std::vector<Candidate> candidates;
    std::vector<std::string> warnings;
    bool namedOneByOne = false; ///< The inputs are files, not a folder.

    /// Of the first file that cannot be read until one of them is chosen.
    std::vector<DoubtfulReading::Way> ways{};
    // A white and a dark reference that lie beside the captures; empty where there is none.
    Path flat{};
    Path dark{};

    /// The names of the pages in natural order; empty when there is just one.
    std::vector<std::string> pages() const;
    /// Whether anything was left out or is uncertain, so that the user should have a look.
    bool inDoubt() const;
};

/// The name by which the user knows what these inputs hold.
std::string titleOfInputs(const std::vector<Path>& inputs);

inline constexpr std::array captureFolderNames{"bands", "capture", "Flattened", "flattened"};
/// The subfolder in which a page's folder keeps its captures, as ours, Specim's and MegaVision's do; or else
/// empty.
Path captureFolderIn(const Path& folder);

/// Looks at files and folders. In a folder, what is not a band is left out with its reason;
/// a file that is named itself is taken at its word. Throws for an input that is missing, empty or
/// cannot be listed; a file that cannot be decoded becomes a broken candidate.
Survey surveyInputs(const std::vector<Path>& inputs, const std::vector<Path>& labelFiles = {},
                    const Job& job = {}, const ReadingChoices& choices = {});

/// The page that the survey proposes. Throws if a band is broken, if sizes differ, or if a folder
/// holds several pages and `page` names none of them.
PageSource proposedPage(const Survey& survey, const std::string& page = {});

} // namespace npc
