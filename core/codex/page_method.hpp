#pragma once

#include "core/export/score_sheet.hpp"
#include "core/learn/classifier.hpp"
#include "core/page/page.hpp"
#include "core/project/project.hpp"

namespace npc {

/// One page of a batch, worked out.
struct TreatedPage {
    LoadedPage loaded;
    ClassList classes;
    int band = 0; ///< The one it is segmented by, or shown in.
    Segmentation segmentation;
    std::optional<ScoreSheet> sheet; ///< Only for a page with labels of its own.
    std::vector<std::string> warnings;
};

/// A labelled page's classes and way of segmenting, ready for other pages.
class PageMethod {
public:
    /// `bandName` is empty for the best band.
    PageMethod(const PageSource& page, const Project& project, const std::string& bandName, const Job& job);

    /// With `labels`, the page is scored and segmented by those; without, by the labelled page's rule.
    TreatedPage apply(PageSource page, std::optional<Labelling> labels, const Job& job) const;

private:
    /// `page` with the labelled page's flats and derived bands. Sets the counterpart of each band that has
    /// one.
    PageSource prepared(PageSource page, std::vector<std::optional<int>>& counterparts,
                        std::vector<std::string>& warnings) const;
    void scoreByOwnLabels(TreatedPage& treated, Labelling labels, std::optional<int> namedBand,
                          const Job& job) const;

    LoadedPage like_;
    ClassList classes_;
    ScoreSettings settings_;
    bool bandNamed_;
    int band_ = 0;
    std::shared_ptr<const BandScore> score_;
    std::optional<Classifier> allBands_;
};

} // namespace npc
