#include "core/separate/all_bands.hpp"

#include "core/analysis/specks.hpp"

namespace npc {

AllBands::AllBands(const LoadedPage& loaded, const LabelMap& labels, const ScoreSettings& settings,
                   const Job& job)
    : classifier(loaded.captured(), labels, settings.regionOf(labels.size()), job),
      segmentation(withoutSpecks([trained = classifier](cv::Rect area) { return trained.classify(area); },
                                 labels.size(), settings.largestSpeck)) {}

} // namespace npc
