#include "core/learn/classifier.hpp"

#include "core/analysis/places.hpp"
#include "core/learn/features.hpp"
#include "core/learn/training.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Every site is read in every band, so many bands get fewer.
int affordableSites(int most, const std::vector<BandPtr>& bands) {
    constexpr int bandsAtFullCount = 24;
    return std::clamp(most * bandsAtFullCount / static_cast<int>(bands.size()), most / 4, most);
}

/// Finds the patch of a labelled pixel.
class PatchFinder {
public:
    explicit PatchFinder(const Sampling& sampling) : pieces_(sampling.pieces) {
        for (std::int64_t end = 0; const Sampling::Piece& piece : pieces_) {
            end += piece.length;
            ends_.push_back(end);
        }
    }

    int operator()(const SitePixel& pixel) const {
        return pieces_[std::ranges::upper_bound(ends_, pixel.order) - ends_.begin()].patch;
    }

private:
    std::span<const Sampling::Piece> pieces_;
    std::vector<std::int64_t> ends_;
};

/// The pixels of `sites` that are given to another class than their label's.
std::vector<SitePixel> mistakesOf(const TrainedForest& trained, const Sites& sites, const Job& job) {
    const cv::Mat1f rows = describeSites(trained.channels, sites, job);
    std::vector<SitePixel> mistakes;
    for (int row = 0; const SitePixel& pixel : pixelsOf(sites)) {
        if (trained.decide(rows[row++], trained.equalWeights) != pixel.classIndex) {
            mistakes.push_back(pixel);
        }
    }
    return mistakes;
}

} // namespace

struct Classifier::Model {
    Model(std::vector<BandPtr> allBands, const LabelMap& allLabels, cv::Rect region, const Job& job)
        : bands(std::move(allBands)), labels(allLabels.within(region)), classes(labels.classes()),
          labelled(withData(labelledSites(labels, affordableSites(160, bands)), bands)),
          page(withData(pageSites(region, affordableSites(96, bands)), bands)),
          trained(trainOn(labelled, job)) {}

    TrainedForest trainOn(const Sites& sites, const Job& job) const {
        return trainForest(bands, sites, page, static_cast<int>(classes.size()), job);
    }

    void classifyInto(cv::Rect area, cv::Mat1b ids) const {
        const Features features(trained.channels, area);
        cv::Mat1f row(area.width, Features::countFor(trained.channels));
        for (int y = 0; y < area.height; ++y) {
            features.describe({area.x, area.y + y}, area.width, row[0]);
            for (int x = 0; x < area.width; ++x) {
                if (features.hasData({area.x + x, area.y + y})) {
                    ids(y, x) = classes[trained.decide(row[x], trained.pageWeights)];
                }
            }
        }
    }

    std::vector<BandPtr> bands;
    LabelMap labels;
    std::vector<ClassId> classes;
    Sites labelled;
    Sites page;
    TrainedForest trained;
};

Classifier::Classifier(std::vector<BandPtr> bands, const LabelMap& labels,
                       const std::optional<cv::Rect>& region, const Job& job)
    : model_(std::make_shared<const Model>(std::move(bands), labels, region.value_or(labels.grid().bounds()),
                                           job)) {}

Classifier Classifier::appliedTo(std::vector<BandPtr> bands) const {
    auto model = std::make_shared<Model>(*model_);
    model->labels = LabelMap(bands.at(0)->size());
    model->bands = bands;
    model->trained.channels.replaceBands(std::move(bands));
    Classifier moved = *this;
    moved.model_ = std::move(model);
    return moved;
}

cv::Mat Classifier::classify(cv::Rect area) const {
    cv::Mat ids(area.size(), CV_8U, cv::Scalar(noClass));
    const TileGrid& grid = model_->labels.grid();
    for (const int index : grid.touching(area)) {
        const cv::Rect part = grid.rect(index) & area;
        model_->classifyInto(part, ids(part - area.tl()));
    }
    return ids;
}

Sketcher Classifier::sketcher(const Job& job) const {
    // Mostly the page, for its shares of the classes; a few strokes too, so that no rare class is missed.
    Sites sites =
        selectPixels(model_->labelled, [](const SitePixel& pixel) { return pixel.order % 16 == 0; });
    sites.insert(sites.end(), model_->page.begin(), model_->page.end());
    return {model_->trained, sites, model_->classes, job};
}

std::optional<HeldOut> Classifier::heldOut(const Job& job) const {
    const Sampling sampling = findPlaces(model_->labels).sampling;
    if (!sampling.sufficient()) {
        return std::nullopt;
    }
    const PatchFinder patchOf(sampling);
    const auto countInto = [&](std::vector<double>& counts, const std::vector<SitePixel>& pixels) {
        for (const SitePixel& pixel : pixels) {
            ++counts[patchOf(pixel)];
        }
    };
    const Sites& labelled = model_->labelled;
    Tally tally(sampling);
    countInto(tally.pixels, pixelsOf(labelled));

    for (int fold = 0; fold < Sampling::foldCount; ++fold) {
        const auto isHeld = [&](const SitePixel& pixel) { return sampling.foldOf(patchOf(pixel)) == fold; };
        const Job stage = job.part(1.0 * fold / Sampling::foldCount, (fold + 1.0) / Sampling::foldCount);
        const TrainedForest without = model_->trainOn(selectPixels(labelled, std::not_fn(isHeld)), stage);
        countInto(tally.wrongHeldOut, mistakesOf(without, selectPixels(labelled, isHeld), job.silent()));
    }
    // A forest learns any labels by heart, so its fitted errors say nothing of what the page allows.
    tally.wrongFitted = tally.wrongHeldOut;
    return estimateHeldOut(sampling, tally);
}

} // namespace npc
