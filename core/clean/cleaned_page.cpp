#include "core/clean/cleaned_page.hpp"

#include "core/clean/doubtful_marks.hpp"
#include "core/clean/restoration.hpp"
#include "core/learn/sites.hpp"
#include "core/learn/stroke_analysis.hpp"
#include "core/raster/recent_tiles.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

struct BlockParameters {
    double finestPen = 3; ///< In pixels of the working level.
    double widestPen = 10;
    double margin = 9; ///< In pen widths. No stage looks much further.
    int paintedProbes = 4;
    std::size_t swatches = 24;
    /// Of the blank cells, from the smoothest on. The roughest hold faint marks.
    double smoothestSwatch = 0.2;
    double roughestSwatch = 0.65;
    float mostGrains = 4; ///< By which a filled pixel may be lighter than the paper.
    double mostCheckedPixels = 26e6;
    std::size_t cacheBytes = std::size_t{48} << 20;
};
constexpr BlockParameters blocks;

cv::Rect enlarged(cv::Rect area, int levels) {
    return {area.tl() * (1 << levels), area.size() * (1 << levels)};
}

ChannelImages planesOf(const cv::Mat& pixels) {
    std::vector<cv::Mat> planes;
    cv::split(pixels, planes);
    return {planes.begin(), planes.end()};
}

} // namespace

/// All that does not depend on the retouches. The page is cleaned in fixed blocks of the working level.
class CleanedPage::Shared {
public:
    explicit Shared(Input given)
        : input(std::move(given)), level(npc::workingLevel(input.penWidth, input.region.size())),
          bytesOf_(bytesOfLayers(input.source)), blockSide_(level == 0 ? 2 * tileSide : tileSide) {
        const std::vector<cv::Rect> areas = probeAreas();
        std::vector<Probe> probes(areas.size());
        const auto read = [&](int i) {
            probes[i] = {patchOf(areas[i], LabelMap(size())), labelsAt(input.labels, areas[i], level)};
        };
        parallelFor(static_cast<int>(areas.size()), read);
        if (removesLightMarks(probes, input.cleaning)) {
            isInverted_ = true;
            parallelFor(static_cast<int>(areas.size()), read);
        }
        model = learnPageModel(probes, input.cleaning,
                               std::clamp(input.penWidth / (1 << level), blocks.finestPen, blocks.widestPen));
        grain = swatchesFrom(probes, areas);
    }

    cv::Size size() const { return input.source.front().first->size(); }
    int channels() const { return static_cast<int>(input.source.size()); }
    cv::Rect boundsAt(int atWhich) const { return atLevel(cv::Rect({}, size()), atWhich); }

    /// Between the page's values from 0 to 255 and the light that the stages see, in either direction.
    cv::Mat flipped(const cv::Mat& values, int depth) const {
        cv::Mat result;
        values.convertTo(result, depth, isInverted_ ? -1 : 1, isInverted_ ? 255 : 0);
        return result;
    }

    /// On the scale of the source's bytes, but neither rounded nor clipped.
    cv::Mat exactValuesOf(const LevelArea& part) const {
        const ValueRange range = input.source.front().second.range.value();
        std::vector<cv::Mat> planes;
        for (const auto& [band, levels] : input.source) {
            cv::patchNaNs(planes.emplace_back((floatsOf(*band, part) - range.low) / valuesPerByte()));
        }
        cv::Mat values;
        cv::merge(planes, values);
        return values;
    }
    double valuesPerByte() const {
        return std::max(input.source.front().second.range.value().width(), 1e-30) / 255;
    }

    /// `exact` keeps the fractions that a deep page has.
    cv::Mat lightOf(cv::Rect area, int atWhich, bool exact = false) const {
        // A page stores no level that is smaller than a tile.
        const int stored = std::min(atWhich, input.source.front().first->layout().levelCount() - 1);
        const LevelArea part{enlarged(area, atWhich - stored) & boundsAt(stored), stored, Reduction::Mean};
        cv::Mat light = flipped(exact && input.source.front().first->format() != SampleFormat{}
                                    ? cv::Mat(cv::min(cv::max(exactValuesOf(part), 0), 255))
                                    : bytesOf_(part),
                                CV_32F);
        if (stored < atWhich) {
            cv::resize(light, light, area.size(), 0, 0, cv::INTER_AREA);
        }
        return light;
    }

    std::vector<cv::Rect> blocksOf(cv::Rect area) const {
        std::vector<cv::Rect> touched;
        for (int y = area.y / blockSide_ * blockSide_; y < area.br().y; y += blockSide_) {
            for (int x = area.x / blockSide_ * blockSide_; x < area.br().x; x += blockSide_) {
                touched.push_back(cv::Rect(x, y, blockSide_, blockSide_) & boundsAt(level));
            }
        }
        return touched;
    }

    cv::Mat correctionOf(cv::Rect area, const LabelMap& retouches) const {
        cv::Mat correction = emptyCorrection(area.size(), channels());
        for (const cv::Rect block : blocksOf(area)) {
            const cv::Mat kept = corrections_.get(nullptr, keyOf(block, retouches), [&] {
                const std::optional<Stages> stages = stagesOf(block, retouches);
                return stages ? packCorrection(stages->trace, stages->darkness)(block - around(block).tl())
                                    .clone()
                              : emptyCorrection(block.size(), channels());
            });
            kept((block & area) - block.tl()).copyTo(correction((block & area) - area.tl()));
        }
        return correction;
    }

    std::vector<DoubtfulMark> marksOf(cv::Rect block, const LabelMap& retouches) const {
        const std::int64_t key = keyOf(block, retouches);
        if (const std::scoped_lock lock(mutex_); marks_.contains(key)) {
            return marks_[key];
        }
        std::vector<DoubtfulMark> marks;
        if (const std::optional<Stages> stages = stagesOf(block, retouches)) {
            marks = doubtfulMarksOf(stages->patch, stages->darkness, stages->protection, stages->trace, model,
                                    around(block).tl());
            std::erase_if(marks, [&](const DoubtfulMark& mark) { return !block.contains(mark.middle); });
        }
        const std::scoped_lock lock(mutex_);
        return marks_[key] = marks;
    }

    Input input;
    int level;
    PageModel model;
    GrainSwatches grain;

private:
    struct Stages {
        Patch patch;
        Darkness darkness{};
        Protection protection{};
        Trace trace{};
    };

    cv::Rect around(cv::Rect block) const {
        return withMargin(block, model.pixels(blocks.margin)) & boundsAt(level);
    }

    /// Stands for the block and the retouches that it depends on.
    std::int64_t keyOf(cv::Rect block, const LabelMap& retouches) const {
        const cv::Rect area = enlarged(around(block), level);
        const bool isTouched = std::ranges::any_of(
            retouches.grid().touching(area), [&](int tile) { return !runsOf(retouches.tile(tile)).empty(); });
        const cv::Mat1b ids = isTouched ? labelsAt(retouches, around(block), level) : cv::Mat1b();
        const std::size_t hash = !isTouched || cv::countNonZero(ids) == 0
                                     ? 0
                                     : std::hash<std::string_view>()({ids.ptr<char>(), ids.total()});
        return static_cast<std::int64_t>(hash + static_cast<std::size_t>(block.y) * size().width + block.x);
    }

    /// The class at the middle of each pixel of the working level.
    cv::Mat1b idsOf(cv::Rect area) const {
        const cv::Rect onPage = enlarged(area, level) & boundsAt(0);
        cv::Mat1b fine = input.segmentation(onPage);
        if (level == 0) {
            return fine.isContinuous() ? fine : fine.clone();
        }
        cv::Mat1b ids(area.size());
        const auto middleOf = [this](int at, int count) {
            return std::min((2 * at + 1) << (level - 1), count - 1);
        };
        for (int y = 0; y < ids.rows; ++y) {
            for (int x = 0; x < ids.cols; ++x) {
                ids(y, x) = fine(middleOf(y, fine.rows), middleOf(x, fine.cols));
            }
        }
        return ids;
    }

    Patch patchOf(cv::Rect area, const LabelMap& retouches) const {
        return {planesOf(lightOf(area, level, true)), idsOf(area), labelsAt(retouches, area, level)};
    }

    /// Empty where there is nothing to remove.
    std::optional<Stages> stagesOf(cv::Rect block, const LabelMap& retouches) const {
        Stages stages{patchOf(around(block), retouches)};
        const Patch& patch = stages.patch;
        if (cv::countNonZero((patch.ids == input.cleaning.removed) |
                             (patch.retouches == input.cleaning.removed)) == 0) {
            return std::nullopt;
        }
        stages.darkness = darknessOf(patch, model);
        stages.protection = protectionOf(patch, stages.darkness, model);
        stages.trace = traceOf(patch, stages.darkness, stages.protection, model);
        return stages;
    }

    /// All over the region, and where the removed class is painted most, since it may be a single stamp.
    std::vector<cv::Rect> probeAreas() const {
        std::vector<cv::Rect> tiles = probesOf(input.region);
        std::vector<std::pair<int, cv::Rect>> painted;
        for (const auto& [index, tile] : input.labels.tiles()) {
            int pixels = 0;
            for (const LabelRun& run : runsOf(tile)) {
                pixels += run.id == input.cleaning.removed ? run.last - run.first + 1 : 0;
            }
            const cv::Rect area = input.labels.grid().rect(index) & input.region;
            if (pixels > 0 && !area.empty() && std::ranges::count(tiles, area) == 0) {
                painted.emplace_back(pixels, area);
            }
        }
        std::ranges::stable_sort(painted, std::greater(), &std::pair<int, cv::Rect>::first);
        for (int rank = 0; rank < std::min<int>(blocks.paintedProbes, static_cast<int>(painted.size()));
             ++rank) {
            tiles.push_back(painted[rank].second);
        }
        // A tile shrinks with the level, and a probe must still hold several lines.
        for (cv::Rect& tile : tiles) {
            tile = (atLevel(tile, level) |
                    cv::Rect(atLevel(tile, level).tl(), cv::Size(tileSide, tileSide) / 2)) &
                   atLevel(input.region, level);
        }
        return tiles;
    }

    GrainSwatches swatchesFrom(const std::vector<Probe>& probes, const std::vector<cv::Rect>& areas) const {
        std::vector<std::pair<float, cv::Rect>> blank;
        for (std::size_t i = 0; i < probes.size(); ++i) {
            for (const auto& [roughness, cell] : GrainSwatches::blankCellsOf(probes[i].patch, model)) {
                if (const cv::Rect onPage = enlarged(cell + areas[i].tl(), level);
                    (onPage & boundsAt(0)) == onPage) {
                    blank.emplace_back(roughness, onPage);
                }
            }
        }
        std::ranges::stable_sort(blank, {}, &std::pair<float, cv::Rect>::first);
        std::vector<cv::Mat> cells(std::min(blocks.swatches, blank.size()));
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const double rank = std::lerp(blocks.smoothestSwatch, blocks.roughestSwatch,
                                          static_cast<double>(i) / static_cast<double>(cells.size()));
            cells[i] =
                lightOf(blank[static_cast<std::size_t>(rank * static_cast<double>(blank.size()))].second, 0);
        }
        return {cells, fineGrainBlur(model) * (1 << level)};
    }

    std::function<cv::Mat(const LevelArea&)> bytesOf_;
    int blockSide_;
    bool isInverted_ = false;
    mutable RecentTiles corrections_{blocks.cacheBytes};
    mutable std::mutex mutex_;
    mutable std::map<std::int64_t, std::vector<DoubtfulMark>> marks_;
};

CleanedPage::CleanedPage(Input input)
    : shared_(std::make_shared<const Shared>(std::move(input))), retouches_(shared_->size()) {}

CleanedPage CleanedPage::withRetouches(LabelMap retouches) const {
    CleanedPage page = *this;
    page.retouches_ = std::move(retouches);
    return page;
}

const Layers& CleanedPage::source() const {
    return shared_->input.source;
}

const Cleaning& CleanedPage::cleaning() const {
    return shared_->input.cleaning;
}

int CleanedPage::workingLevel() const {
    return shared_->level;
}

cv::Mat CleanedPage::restored(cv::Mat light, cv::Rect area, int level) const {
    const int levels = shared_->level - level;
    const cv::Rect coarse =
        withMargin(atLevel(area, levels), levels > 0 ? 1 : 0) & shared_->boundsAt(shared_->level);
    cv::Mat correction = shared_->correctionOf(coarse, retouches_);
    if (levels > 0) {
        cv::resize(correction, correction, enlarged(coarse, levels).size(), 0, 0, cv::INTER_LINEAR_EXACT);
    }
    restore(light, correction(area - enlarged(coarse, levels).tl()),
            (level == 0 ? shared_->grain : GrainSwatches()).over(area, light.channels()),
            blocks.mostGrains * shared_->model.grain * static_cast<float>(1 << levels));
    return light;
}

cv::Mat CleanedPage::bytes(cv::Rect area, int level) const {
    if (level <= shared_->level) {
        return shared_->flipped(restored(shared_->lightOf(area, level), area, level), CV_8U);
    }
    cv::Mat pixels;
    cv::resize(
        bytes(enlarged(area, level - shared_->level) & shared_->boundsAt(shared_->level), shared_->level),
        pixels, area.size(), 0, 0, cv::INTER_AREA);
    return pixels;
}

cv::Mat CleanedPage::stored(cv::Rect area) const {
    std::vector<cv::Mat> raw;
    for (const auto& [band, levels] : source()) {
        raw.push_back(band->region(area));
    }
    cv::Mat values;
    cv::merge(raw, values);
    const cv::Mat before = shared_->flipped(shared_->exactValuesOf({area}), CV_32F);
    // Only the change is scaled back, so that all other pixels keep their very values.
    const cv::Mat change =
        shared_->flipped(restored(before.clone(), area, 0), CV_32F) - shared_->flipped(before, CV_32F);
    cv::add(values, change * shared_->valuesPerByte(), values, cv::noArray(), values.depth());
    return values;
}

cv::Mat CleanedPage::sketch(const LevelArea& part,
                            const std::function<cv::Mat(const LevelArea&)>& idsOf) const {
    PageModel model = shared_->model;
    model.pen = std::max(1.0, model.pen / (1 << std::max(0, part.level - shared_->level)));
    const cv::Rect wider = withMargin(part.area, model.pixels(blocks.margin)) & shared_->boundsAt(part.level);
    cv::Mat light = shared_->lightOf(wider, part.level);
    const Patch patch{planesOf(light), idsOf({wider, part.level}).clone(), cv::Mat1b::zeros(wider.size())};
    const Darkness darkness = darknessOf(patch, model);
    restore(light,
            packCorrection(traceOf(patch, darkness, protectionByClasses(patch, model), model), darkness),
            GrainSwatches().over(wider, light.channels()), blocks.mostGrains * model.grain);
    return shared_->flipped(light(part.area - wider.tl()), CV_8U);
}

Inspection CleanedPage::inspect(const ClassList& classes, const Job& job) const {
    const cv::Rect region = atLevel(shared_->input.region, shared_->level);
    const double share =
        std::min(1.0, blocks.mostCheckedPixels / static_cast<double>(pixelCount(region.size())));
    std::vector<cv::Rect> checked = shared_->blocksOf(region);
    std::erase_if(checked, [share, index = 0](cv::Rect) mutable { return !isInEvenSample(index++, share); });
    std::vector<std::vector<DoubtfulMark>> ofBlocks(checked.size());
    parallelFor(static_cast<int>(checked.size()), job,
                [&](int i) { ofBlocks[i] = shared_->marksOf(checked[i], retouches_); });
    std::vector<DoubtfulMark> marks;
    for (std::vector<DoubtfulMark>& some : ofBlocks) {
        std::ranges::move(some, std::back_inserter(marks));
    }
    Inspection inspection =
        findingsOfMarks(std::move(marks), shared_->model, shared_->level, shared_->input.region, classes);
    inspection.checkedShare = share;
    return inspection;
}

cv::Mat removedFrom(const cv::Mat& before, const cv::Mat& after) {
    cv::Mat change;
    cv::absdiff(before, after, change);
    return ~change;
}

} // namespace npc
