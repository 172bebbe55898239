#pragma once

#include "core/bands/derive.hpp"
#include "core/bands/page_bands.hpp"
#include "core/compare/page_statistics.hpp"
#include "core/survey/survey.hpp"
#include "tests/support/fixtures.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {

/// Three stripes with sixty small strokes on them, and ways to make pages of them.
class Derived : public InFolder {
protected:
    Derived() {
        for (int i = 0; i < 60; ++i) {
            const cv::Rect patch(20 + i % 10 * 58, 20 + i / 10 * 60, 10, 10);
            truth(patch).copyTo(strokes(patch));
        }
        labels = LabelMap::fromImage(strokes);
    }

    Page pageOf(const std::vector<cv::Mat>& bands, const std::string& place = "bands") const {
        for (std::size_t i = 0; i < bands.size(); ++i) {
            write(fmt::format("{}/b_{}nm.tif", place, 400 + 10 * i), bands[i]);
        }
        const PageSource page = proposedPage(surveyInputs({path(place)}));
        return {page, loadPageBands(page.bands), {{}, labels}};
    }

    Analysis studied(const Page& loaded) const {
        Analysis analysis = analyse(loaded.bands, labels, {});
        addPageStatistics(analysis, loaded.source);
        return analysis;
    }

    /// Smooth and strong, like stains or uneven light.
    cv::Mat clouds(double low, double high, int seed) const {
        cv::Mat values;
        cv::resize(noise({5, 4}, CV_32F, low, high, seed), values, truth.size(), 0, 0, cv::INTER_CUBIC);
        return values;
    }

    /// Two bands under the same heavy stain, in only one of which the classes differ; and one of noise.
    Page stainedPage() const {
        const cv::Mat stain = noise(truth.size(), CV_32F, 0, 6000, 9);
        return pageOf({cv::Mat_<float>(bandOver(truth, 600, 1)) + stain,
                       cv::Mat_<float>(bandOver(truth, 0, 2)) + stain, bandOver(truth, 0, 3)});
    }

    static cv::Mat whole(const BandPtr& band) { return band->region({{0, 0}, band->size()}); }

    cv::Mat truth = stripes({600, 380});
    cv::Mat strokes = cv::Mat::zeros(truth.size(), CV_8U);
    LabelMap labels;
};

} // namespace npc::test
