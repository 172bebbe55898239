#pragma once

#include "core/export/image_writer.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/view/layers.hpp"
#include "core/view/view_state.hpp"

namespace npc {

/// What to write, beyond the page and the method.
struct ExportRequest {
    Path output;
    ViewState view{};       ///< For pictures: the levels, the false colour and the overlay's style.
    ClassId of = noClass;   ///< The class to isolate or to clean away; noClass for the usual one.
    ClassId fill = noClass; ///< The class to clean with; noClass for the one that covers most.
    bool legend = false;
    std::optional<bool> scaleBar{}; ///< By default the overlay has one, and no other kind.
    bool asShown = false;           ///< Pictures are turned and mirrored as the view is.
    std::optional<cv::Rect> part{}; ///< Of the page, to crop pictures to.
    bool keepDepth = false;         ///< The cleaned page keeps the source's values, instead of having 8 bits.
    bool bothBands = false;         ///< The band that the view has beside its own is in the picture too.
    double swipe = 0.5; ///< The share of the picture's width that shows the page before its later capture.
    /// Draws the legend and the scale bar on a picture. That takes fonts, which core has not.
    std::function<StreamedImage(StreamedImage, const std::vector<KeyLine>& legend, bool scaleBar)> addKey{};
    std::function<void(const std::string&)> tell{}; ///< Of what was chosen for the user.
    std::vector<Path> inputs{};                     ///< Files besides the page's that must not be replaced.
    ObjectDetails details{};
};

struct ExportKind {
    enum class Needs { Labels, OneBand, Classes };

    const char* name;
    Needs needs;
    /// Returns the files that it wrote.
    std::function<std::vector<Path>(Pipeline&, const ExportRequest&, const Job&)> write;
};

/// How the page was segmented, in a sentence.
std::string segmentationText(Pipeline& pipeline);
/// Adds the user's credits and, where the image `usesClasses`, how those were found.
StreamedImage documented(StreamedImage image, Pipeline& pipeline, const ObjectDetails& details,
                         bool usesClasses);
/// The picture of the kind overlay, cleaned, removed or revealed, as it would be written.
StreamedImage exportedPicture(std::string_view kind, Pipeline& pipeline, const ExportRequest& request);

/// Every kind of image that the window, `npc export` and the batch can write.
const std::vector<ExportKind>& exportKinds();
const ExportKind& exportKind(std::string_view name);
std::vector<std::string> exportKindNames();

} // namespace npc
