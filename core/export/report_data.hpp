#pragma once

#include "core/export/json_text.hpp"
#include "core/export/score_sheet.hpp"
#include "core/project/project.hpp"

namespace npc {

/// The object's details and the capture, as names and values.
Table objectTable(const ObjectDetails& details, const PageSource& page);
Table fileTableOf(const std::vector<FileRecord>& files);

/// All that a report says, whatever its format.
struct ReportData {
    ScoreSheet sheet;
    ObjectDetails details;
    int band = 0;                  ///< The one that the pictures and tables show.
    std::vector<FileRecord> files; ///< Every input, with its sum.
    std::string command;           ///< Gives the same figures again.

    LabelMap retouches; ///< Those in the region.
    /// The open findings. Empty where the page could not be segmented, or the format has no place for them.
    std::optional<Inspection> inspection;

    /// Further parts of the JSON and sheets of the workbook, by their names.
    Json moreFields = Json::object();
    std::vector<std::pair<std::string, Table>> moreSheets;

    /// Works out the sums of `inputs` as they are now.
    ReportData(ScoreSheet scores, const LabelMap& allRetouches, ObjectDetails object, int shownBand,
               const std::vector<Path>& inputs, std::string reproduction, const Job& job);

    void addFiles(const std::vector<Path>& inputs, const Job& job = {});

    std::string finding() const;

    Table factsTable() const;
    Table classTable() const;
    Table pairTable() const;
    Table confusionTable() const;
    Table binsTable() const;
    Table findingTable() const;
    /// What the check of the segmentation has found and what it has left out, in a sentence or two.
    std::string inspectionSummary() const;

    std::string json() const;
    /// The ranking, with each band's pairs and confusion matrix as further columns.
    std::string csv() const;
    void writeWorkbook(const Path& file) const;
};

} // namespace npc
