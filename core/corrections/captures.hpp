#pragma once

#include "core/corrections/patch_matching.hpp"
#include "core/page/page.hpp"
#include "core/support/error.hpp"
#include "core/survey/survey.hpp"

namespace npc {

/// Images that are to join a page although they are not in its frame.
struct Capture {
    std::vector<BandSource> bands; ///< All of one size.
    Origin origin = Origin::Aligned;
    std::vector<Match> points{}; ///< From the user: none, or at least three.
};

struct CaptureRequest {
    std::vector<Path> inputs; ///< Files, or a folder.
    Origin origin = Origin::Aligned;
    std::vector<Match> points{};
};

/// The bands there, as a capture for each size.
std::vector<Capture> capturesIn(const CaptureRequest& request, const Job& job = {});
/// Takes the files that are to be aligned out of a survey of the page's own folder.
void setAside(Survey& survey, const std::vector<CaptureRequest>& requests);
std::vector<Capture> capturesOf(const std::vector<BandSource>& bands, Origin origin);

/// Matching points are the way on.
class NoMatch : public FileError {
public:
    using FileError::FileError;
};

struct CaptureAlignment {
    Warp warp;
    std::vector<Misalignment> misaligned;
    int onPage = 0; ///< The bands that were matched.
    int inCapture = 0;
};

/// Aligns another capture, whose bands have been read, with `region` of the page, and checks the result.
/// Throws NoMatch rather than guess.
CaptureAlignment alignCapture(const Page& page, const Page& other, Origin origin,
                              const std::vector<Match>& points, const std::optional<cv::Rect>& region,
                              const Job& job);

struct AddedCapture {
    PageSource page;
    std::string account;                 ///< What was done and what is left.
    std::array<std::string, 2> compared; ///< The bands that were matched: the page's, and the new one.
};

/// `page` with the capture's bands brought into line by alignCapture.
AddedCapture withCapture(const Page& page, const Capture& capture, const std::optional<cv::Rect>& region = {},
                         const Job& job = {});

} // namespace npc
