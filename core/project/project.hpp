#pragma once

#include "core/labels/labelling.hpp"
#include "core/page/finding.hpp"
#include "core/page/method.hpp"
#include "core/page/page_source.hpp"
#include "core/project/object_details.hpp"
#include "core/support/job.hpp"
#include "core/view/view_state.hpp"

namespace npc {

/// A source file as it was when the page was labelled.
struct FileRecord {
    Path absolute;
    /// From the project's folder. Left empty, it is worked out when the project is written.
    Path relative;
    FileStamp stamp;
    std::string sha256; ///< Empty until there was time to work it out.

    bool operator==(const FileRecord&) const = default;
};

struct StoredBand {
    int file = 0; ///< An index into the project's files.
    int plane = 0;
    int channel = 0;

    bool operator==(const StoredBand&) const = default;
};

struct BandRecord {
    std::string name;
    std::optional<double> wavelengthNm;
    StoredBand stored;
    bool fromColour = false;
    std::optional<StoredBand> flat{};
    std::optional<StoredBand> dark{};
    cv::Point2d shift{};
    std::optional<int> warp{}; ///< An index into the project's warps.
    Origin origin = Origin::Own;
    std::vector<Misalignment> misaligned{};
    std::optional<WhiteTarget> white{};

    bool operator==(const BandRecord&) const = default;
};

struct DerivedRecord {
    std::string name;
    Recipe recipe;
    std::vector<int> inputs; ///< Indices into the project's bands.

    bool operator==(const DerivedRecord&) const = default;
};

/// A capture of the same side from a later time, which the page is compared with. The page never depends on
/// it, so its files are listed apart and may be missing.
struct LaterCapture {
    std::string title;
    // As in a Project, for the capture's own frame.
    std::vector<FileRecord> files;
    std::vector<BandRecord> bands;
    std::vector<Warp> warps;

    Warp warp; ///< From the page to that frame.
    std::vector<Misalignment> misaligned;

    bool operator==(const LaterCapture&) const = default;
};

/// What the user has said of the change at a place.
struct ChangeNote {
    cv::Rect box;
    bool dismissed = false;
    std::string text{};

    bool operator==(const ChangeNote&) const = default;
};

/// The labels as they once were, under a name.
struct Snapshot {
    int id = 0; ///< From 1, and unique in its project.
    std::string name;
    std::string created; ///< ISO 8601, in UTC.
    Labelling labelling;
    bool automatic = false; ///< Taken by the program, which keeps only the last few.

    bool operator==(const Snapshot&) const = default;
};

/// Where the canvas looks.
struct Camera {
    cv::Point2d centre;
    double zoom = 0; ///< 0 for the whole page.

    bool operator==(const Camera&) const = default;
};

/// All that a project file holds. A copy is cheap, so the saving thread works on its own.
struct Project {
    std::string title;
    std::optional<double> pixelsPerInch;
    bool synthetic = false;
    std::vector<FileRecord> files;
    std::vector<BandRecord> bands;
    std::vector<Warp> warps;
    std::vector<DerivedRecord> derived;
    Labelling labelling;
    std::vector<Snapshot> snapshots;
    Method method;
    ViewState view;
    Camera camera;
    ObjectDetails details;
    std::vector<Dismissal> dismissed;
    std::vector<cv::Point> pins; ///< Points whose spectra are shown.
    std::optional<LaterCapture> later;
    std::vector<ChangeNote> changeNotes;

    cv::Size size() const { return labelling.labels.size(); }

    /// Makes the project refer to the bands of `page`. What `known` says of a file is kept, so that a
    /// later change to the file can still be noticed. Touches no disk.
    void setPage(const PageSource& page, const std::vector<FileRecord>& known = {});

    /// The notes on the changes stay only if it is made of the same files as the last one.
    void setLater(std::optional<LaterCapture> capture);

    bool operator==(const Project&) const = default;
};

/// `file` as projects record it: absolute, without following links.
Path recordedPath(const Path& file);

/// Works out the missing SHA-256 sums, of those files that are still as recorded.
void addChecksums(std::vector<FileRecord>& files, const Job& job = {});

} // namespace npc
