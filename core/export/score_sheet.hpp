#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/export/table.hpp"
#include "core/labels/classes.hpp"
#include "core/page/page_source.hpp"

namespace npc {

/// A page's scores with all that is needed to print them. The window and the command share it.
struct ScoreSheet {
    PageSource page;
    ClassList classes;
    Analysis analysis;
    std::vector<std::string> warnings;
    std::vector<std::string> advice;

    /// Adds the warnings of the page and of the scores to `labelWarnings`.
    ScoreSheet(PageSource source, ClassList classList, Analysis scores,
               const std::vector<std::string>& labelWarnings = {});

    /// By the band at `index`, whose pixels are `band`. Throws if that band has no score.
    Segmentation segmentationBy(int index, BandPtr band) const;

    std::string json() const;
    /// One row a band, best first.
    Table table() const;
};

} // namespace npc
