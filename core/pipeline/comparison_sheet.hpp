#pragma once

#include "core/export/json_text.hpp"
#include "core/export/table.hpp"
#include "core/pipeline/comparison.hpp"

namespace npc {

/// All that a comparison says, for the window, `npc compare` and the report.
struct ComparisonSheet {
    struct Entry {
        Change change;
        ChangeNote note;
        std::optional<double> squareMillimetres;

        /// Such as "Darker, 12 pixels".
        std::string text() const;
        bool operator==(const Entry&) const = default;
    };
    struct Band {
        std::string name;
        std::optional<double> wavelengthNm;
        ScoreChange scores;
    };

    std::vector<Entry> changes; ///< Without the dismissed ones.
    std::vector<Entry> dismissed;
    std::vector<Band> bands; ///< Empty without strokes.
    ClassList classes;
    std::vector<Finding> outOfLine;
    double comparedShare = 1;

    std::string alignment;                 ///< What was taken out to bring the captures into line.
    std::string summary;                   ///< How many changes there are.
    std::vector<std::string> onLegibility; ///< A sentence on the NPC, and one on each class's contrast.
    std::vector<std::string> limits;       ///< What the comparison has not seen, or cannot see.

    /// `scores` are the scoreChangesOf() the pipeline, or none.
    ComparisonSheet(Pipeline& pipeline, const std::vector<ScoreChange>& scores);

    Table changeTable() const;
    Table npcTable() const;
    Table contrastTable() const;
    /// The tables and the sentences, for a workbook.
    std::vector<std::pair<std::string, Table>> sheets() const;
    Json record() const;
};

} // namespace npc
