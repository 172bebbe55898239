#include "core/book/page_reading.hpp"

#include <fmt/format.h>

namespace npc {

PageReading::PageReading(ReadingChoices asked, const PageSource& like) : choices_(std::move(asked)) {
    for (const BandSource& band : like.bands) {
        if (band.plane) {
            choices_.gains = choices_.gains || band.plane->gained;
            choices_.alphaAsBand =
                band.channel == band.plane->alphaIndex ? ReadingChoices::Alpha::Always : choices_.alphaAsBand;
            likelyArray_ = likelyArray_.empty() ? band.plane->array : likelyArray_;
            likelyAxes_ = likelyAxes_.empty() ? band.plane->axes : likelyAxes_;
        }
    }
}

Survey PageReading::survey(const std::vector<Path>& inputs, const Job& job) const {
    Survey survey = surveyInputs(inputs, {}, job, choices_);
    // First the array may be in doubt, and then its axes.
    for (ReadingChoices choices = choices_; !survey.ways.empty();) {
        const bool ofArrays = survey.ways.front().choices.array != choices.array;
        std::string& open = ofArrays ? choices.array : choices.axes;
        const std::string& likely = ofArrays ? likelyArray_ : likelyAxes_;
        if (!open.empty() || likely.empty()) {
            break;
        }
        open = likely;
        survey = surveyInputs(inputs, {}, job, choices);
    }
    return survey;
}

PageSource PageReading::page(const std::vector<Path>& inputs, std::optional<int> plane,
                             const Job& job) const {
    PageReading reading = *this;
    // A folder whose files name several pages is refused, so that they are not mixed up unnoticed.
    reading.choices_.onePage = choices_.onePage || inputs.size() > 1;
    reading.choices_.plane = plane;
    reading.choices_.onlyThatPlane = plane.has_value();
    return proposedPage(reading.survey(inputs, job));
}

std::string PageReading::stamp() const {
    return choices_ == ReadingChoices() && likelyAxes_.empty()
               ? ""
               : fmt::format("{}|{}|{}|{}|{}|{}", choices_.array, choices_.axes,
                             static_cast<int>(choices_.alphaAsBand), choices_.gains, likelyArray_,
                             likelyAxes_);
}

} // namespace npc
