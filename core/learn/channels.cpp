#include "core/learn/channels.hpp"

#include "core/learn/directions.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

cv::Mat1f halved(const cv::Mat1f& image) {
    cv::Mat1f half(image.size() / 2);
    halve(image, Reduction::Mean, half);
    return half;
}

/// A band's values on a scale common to all bands: the mean is 0, and so is a pixel without data. Sets
/// `hasData`, where given, for the other pixels.
cv::Mat1f standardValues(const Band& band, cv::Rect area, int level, cv::Mat1b* hasData = nullptr,
                         Reduction reduction = Reduction::Mean) {
    const cv::Mat raw = band.region(area, level, reduction);
    const double mean = band.summary().mean;
    const double width = band.summary().usefulRange().width();
    const double scale = std::isnormal(width) && std::isfinite(mean) ? 1 / width : 0;
    const double centre = scale > 0 ? mean : 0;
    cv::Mat1f values(area.size());
    float* out = values[0];
    const int count = area.area();
    visitDepth(raw.depth(), [&]<typename Sample>(Sample) {
        const auto* in = raw.ptr<Sample>();
        if (std::is_integral_v<Sample> && !band.format().noData) {
            for (int at = 0; at < count; ++at) {
                out[at] =
                    (static_cast<float>(in[at]) - static_cast<float>(centre)) * static_cast<float>(scale);
            }
            if (hasData != nullptr) {
                hasData->setTo(1);
            }
            return;
        }
        constexpr double farthest = 1000; // Squares of outliers must stay finite.
        for (int at = 0; at < count; ++at) {
            const bool valid = band.format().isValid(in[at]);
            out[at] =
                valid ? static_cast<float>(std::clamp((in[at] - centre) * scale, -farthest, farthest)) : 0;
            if (valid && hasData != nullptr) {
                (*hasData)[0][at] = 1;
            }
        }
    });
    return values;
}

} // namespace

Channels::Channels(std::vector<BandPtr> bands, const Sites& labelled, int classCount, const Job& job)
    : bands_(std::move(bands)) {
    // Among very many bands neighbours are alike. They share a weight, which bounds the algebra.
    const int bandCount = static_cast<int>(bands_.size());
    const int groupCount = std::min(bandCount, 48);
    const auto groupOf = [&](int band) { return band * groupCount / bandCount; };

    std::vector<int> classIndices;
    std::ranges::transform(pixelsOf(labelled), std::back_inserter(classIndices), &SitePixel::classIndex);
    cv::Mat1f spectra(static_cast<int>(classIndices.size()), groupCount, 0.0F);
    forEachSite(labelled, job, [&](const Site& site, int first) {
        for (int band = 0; band < bandCount; ++band) {
            const cv::Mat1f values = standardValues(*bands_[band], site.bounds, 0);
            for (int row = first; const SitePixel& pixel : site.pixels) {
                spectra(row++, groupOf(band)) += values(pixel.position - site.bounds.tl());
            }
        }
    });
    const cv::Mat1f directions = tellingDirections(spectra, classIndices, classCount);
    weights_.create(directions.rows, bandCount);
    for (int band = 0; band < bandCount; ++band) {
        directions.col(groupOf(band)).copyTo(weights_.col(band));
    }
}

Channels::Images Channels::read(cv::Rect area, int level, Reduction reduction) const {
    const PyramidLayout& layout = bands_.front()->layout();
    if (level >= layout.levelCount()) {
        Images finer = read({area.tl() * 2, area.size() * 2}, level - 1);
        std::ranges::transform(finer.channels, finer.channels.begin(), halved);
        return {finer.channels, {}};
    }
    const cv::Rect inside = area & layout.grid(level).bounds();
    const int pixels = inside.area();
    Images images{{}, cv::Mat1b::zeros(inside.size())};
    for (int channel = 0; channel < count(); ++channel) {
        images.channels.emplace_back(inside.size(), 0.0F);
    }
    for (int band = 0; band < weights_.cols; ++band) {
        const cv::Mat1f values = standardValues(*bands_[band], inside, level, &images.hasData, reduction);
        const float* in = values[0];
        for (int channel = 0; channel < count(); ++channel) {
            const float weight = weights_(channel, band);
            float* sums = images.channels[channel][0];
            for (int at = 0; at < pixels; ++at) {
                sums[at] += weight * in[at];
            }
        }
    }
    const auto extend = [&](cv::Mat& image) {
        const cv::Point before = inside.tl() - area.tl();
        const cv::Point after = area.br() - inside.br();
        cv::copyMakeBorder(cv::Mat(image), image, before.y, after.y, before.x, after.x, cv::BORDER_REPLICATE);
    };
    if (inside != area) {
        std::ranges::for_each(images.channels, extend);
        extend(images.hasData);
    }
    return images;
}

Sites withData(const Sites& sites, const std::vector<BandPtr>& bands) {
    Sites kept;
    for (const Site& site : sites) {
        cv::Mat1b hasData = cv::Mat1b::zeros(site.bounds.size());
        for (std::size_t band = 0; band < bands.size() && cv::countNonZero(hasData) < site.bounds.area();
             ++band) {
            standardValues(*bands[band], site.bounds, 0, &hasData);
        }
        const auto valid = [&](const SitePixel& pixel) {
            return hasData(pixel.position - site.bounds.tl()) != 0;
        };
        std::ranges::move(selectPixels({site}, valid), std::back_inserter(kept));
    }
    return kept;
}

} // namespace npc
