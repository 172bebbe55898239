#pragma once

#include "core/labels/label_map.hpp"

#include <opencv2/core/types.hpp>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace npc {

enum class FindingKind {
    MissedMarks,
    UnlikeMarks,
    ContradictingStroke,
    MissedStroke,
    Flood,
    NoWriting,
    CloseCalls,
    LostWriting,
    Scrap,
    OutOfLine
};
/// As the commands print them and projects store them.
inline constexpr std::array findingKindNames{
    "missed_marks", "unlike_marks", "contradicting_stroke", "missed_stroke", "flood",
    "no_writing",   "close_calls",  "lost_writing",         "scrap",         "out_of_line"};

/// A mark on a cleaned page that the user can keep or remove, by a retouch.
struct Mark {
    std::vector<cv::Point> pixels; ///< Of `level`.
    int level = 0;
    ClassId keptAs = noClass;
    ClassId removedAs = noClass;

    void decide(LabelMap& retouches, bool keep) const;
    bool isDecidedIn(const LabelMap& retouches) const;
};

/// Something about a result that a person should look at.
struct Finding {
    FindingKind kind{};
    std::string message;
    std::optional<cv::Rect> box; ///< In page pixels.
    double weight = 0;           ///< Roughly the share of the writing that is at stake. It orders the list.
    std::shared_ptr<const Mark> mark{};

    const char* kindName() const { return findingKindNames.at(static_cast<std::size_t>(kind)); }

    bool operator==(const Finding&) const = default;
};

/// Where it lies, in words.
std::string placeText(cv::Rect box);
std::string placeText(const Finding& finding);

/// A finding that the user has looked at and accepts. It also covers later ones of that kind at that place,
/// whose boxes differ a little after each stroke.
struct Dismissal {
    FindingKind kind{};
    std::optional<cv::Rect> box;

    bool covers(const Finding& finding) const;

    bool operator==(const Dismissal&) const = default;
};

/// The result of checking a page.
struct Inspection {
    std::vector<Finding> findings; ///< Those that are open, the most important first.
    int dismissed = 0;             ///< How many more the user has dismissed.
    double checkedShare = 1;       ///< Of the page. A very large one is checked at evenly spread places.
    int unlisted = 0;              ///< How many smaller doubtful marks a cleaning has besides.

    /// That of the most important finding; 0 without any.
    double weight() const { return findings.empty() ? 0 : findings.front().weight; }
    /// Whether so much is at stake that strokes on this page are worth the user's time.
    bool isInDoubt() const;
    /// Takes in the findings of another check.
    void add(const Inspection& more);
    /// Of the doubtful marks of a cleaning, listed or not.
    int openMarks() const;
    /// Without the findings that are dismissed.
    Inspection without(const std::vector<Dismissal>& dismissals) const;
    /// A sentence on what is not in the list. Empty if nothing is left out.
    std::string omissions() const;

    bool operator==(const Inspection&) const = default;
};

} // namespace npc
