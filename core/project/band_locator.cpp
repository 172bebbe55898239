#include "core/project/band_locator.hpp"

#include "core/formats/image_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace npc {
namespace {

namespace fs = std::filesystem;

struct Match {
    Path file; ///< Empty if there is none.
    bool unchanged = false;
    FileStamp stamp{};
};

std::vector<Path> filesUnder(const Path& folder, const Job& job) {
    constexpr int deepest = 3;
    constexpr std::size_t most = 100000;
    std::vector<Path> files;
    std::error_code error;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error),
         end;
         !error && entry != end && files.size() < most; entry.increment(error)) {
        job.throwIfCancelled();
        files.push_back(entry->path());
        if (entry.depth() == deepest) {
            entry.disable_recursion_pending();
        }
    }
    std::ranges::sort(files);
    return files;
}

/// No match if `file` is not an ordinary file that can be looked at.
Match compareWith(const FileRecord& record, const Path& file, bool trustDate, const Job& job) {
    std::error_code ignored;
    try {
        if (!fs::is_regular_file(file, ignored)) {
            return {};
        }
        const FileStamp stamp = stampOf(file);
        // Work may be left before the sums are ready. Then the date is all that there is to go by.
        const bool unchanged = record.sha256.empty() ? stamp == record.stamp
                                                     : (trustDate && stamp == record.stamp) ||
                                                           (stamp.bytes == record.stamp.bytes &&
                                                            sha256OfFile(file, job) == record.sha256);
        return {file, unchanged, stamp};
    } catch (const FileError&) {
        return {};
    }
}

Match find(const FileRecord& record, const Path& projectFolder, const std::vector<Path>& elsewhere,
           bool trustDate, const Job& job) {
    std::vector<Path> places{projectFolder / record.relative, record.absolute};
    // The project may have come from a system that separates folders with backslashes.
    const Path name = pathFromUtf8(split(toUtf8(record.absolute.filename()), '\\').back());
    std::ranges::copy_if(elsewhere, std::back_inserter(places),
                         [&](const Path& file) { return file.filename() == name; });
    Match likeliest;
    for (const Path& place : places) {
        Match match = compareWith(record, place, trustDate, job);
        if (match.unchanged) {
            return match;
        }
        likeliest = likeliest.file.empty() ? match : likeliest;
    }
    for (std::size_t i = 0; !record.sha256.empty() && i < elsewhere.size(); ++i) {
        if (Match match = compareWith(record, elsewhere[i], false, job); match.unchanged) {
            return match;
        }
    }
    return likeliest;
}

std::vector<ImagePlanePtr> planesOf(const Path& file, int number, std::string& problem) {
    try {
        return problem.empty() ? describeImageFile(file, {.plane = number}) : std::vector<ImagePlanePtr>();
    } catch (const FileError& error) {
        problem = error.cause();
        return {};
    }
}

ImagePlanePtr standIn(const Project& project, const StoredBand& band, const Path& file,
                      const std::string& problem, cv::Size size) {
    ImagePlane plane;
    plane.file = file;
    plane.number = band.plane;
    plane.storedSize = size;
    plane.pixelsPerInch = project.pixelsPerInch;
    plane.synthetic = project.synthetic;
    plane.problem = problem;
    return std::make_shared<const ImagePlane>(std::move(plane));
}

ImagePlanePtr planeNumbered(int number, const std::vector<ImagePlanePtr>& planes) {
    const auto found = std::ranges::find(planes, number, &ImagePlane::number);
    return found == planes.end() ? nullptr : *found;
}

bool holdsChannel(const ImagePlane& plane, int wanted) {
    return wanted == channel::luma ? plane.hasColour()
           : wanted == channel::paletteIndex
               ? plane.model == ColourModel::Palette
               : wanted == plane.alphaIndex ||
                     std::ranges::count(plane.channels, wanted, &ChannelInfo::index) > 0;
}

std::string misfitOf(const StoredBand& band, const ImagePlane* plane, cv::Size size, bool isFrame) {
    if (plane == nullptr || !holdsChannel(*plane, band.channel)) {
        return translated("it has changed since labelling, and no longer holds that band");
    }
    return plane->size() == size || (isFrame && fitsAsFrame(*plane, size))
               ? ""
               : formatted("it has changed since labelling: its size is {}, but that of the labels is {}",
                           sizeText(plane->size()), sizeText(size));
}

} // namespace

std::string BandSearch::missingMessage() const {
    if (missing.empty()) {
        return "";
    }
    return missing.size() == 1 ? formatted("{} is missing; the labels are safe", toUtf8(missing.front()))
                               : formatted("{} and {} more are missing; the labels are safe",
                                           toUtf8(missing.front()), missing.size() - 1);
}

std::string BandSearch::changedMessage() const {
    if (changed.empty()) {
        return "";
    }
    return changed.size() == 1
               ? formatted(
                     "{} has changed since labelling; check that the strokes still lie where they should",
                     toUtf8(changed.front()))
               : formatted("{} and {} more have changed since labelling; check that the strokes still lie "
                           "where they should",
                           toUtf8(changed.front()), changed.size() - 1);
}

std::string BandSearch::readAnewMessage(int version) const {
    const auto found = std::ranges::find_if(
        page.bands, [](const BandSource& band) { return band.plane->readDifferentlyBefore; });
    return version > 1 || found == page.bands.end()
               ? ""
               : formatted("{} was misread when this project was made, so its values have changed; the "
                           "labels are as they were. Check the scores, and make derived bands again",
                           toUtf8(found->file()));
}

BandSearch locateBands(const Project& project, const Path& projectFolder, const Path& searchFolder,
                       const Job& job) {
    // Reading gigabytes at every opening would be too slow, so there an unchanged date is believed.
    double bytes = 0;
    std::ranges::for_each(project.files,
                          [&](const FileRecord& file) { bytes += static_cast<double>(file.stamp.bytes); });
    const bool trustDate = bytes > 128e6;
    const std::vector<Path> elsewhere =
        searchFolder.empty() ? std::vector<Path>() : filesUnder(searchFolder, job);
    std::vector<Match> matches(project.files.size());
    parallelFor(static_cast<int>(matches.size()), job, [&](int i) {
        matches[i] = find(project.files[i], projectFolder, elsewhere, trustDate, job.silent());
    });

    BandSearch located{{project.title, {}, {}, {}}, project.files, {}, {}, {}};
    for (std::size_t i = 0; i < matches.size(); ++i) {
        FileRecord& record = located.files[i];
        if (matches[i].file.empty()) {
            located.missing.push_back(record.absolute);
            continue;
        }
        record.absolute = recordedPath(matches[i].file);
        record.relative.clear();
        if (matches[i].unchanged) {
            record.stamp = matches[i].stamp;
        } else {
            located.changed.push_back(record.absolute);
        }
    }
    std::map<int, std::pair<std::vector<ImagePlanePtr>, std::string>> described;
    const auto sourceOf = [&](const std::optional<StoredBand>& stored, cv::Size size,
                              bool isFrame) -> std::optional<BandSource> {
        if (!stored) {
            return std::nullopt;
        }
        const StoredBand& band = *stored;
        const Path& file = located.files[band.file].absolute;
        const bool missing = matches[band.file].file.empty();
        if (!described.contains(band.file) ||
            (!missing && !planeNumbered(band.plane, described[band.file].first))) {
            auto& [planes, problem] =
                described[band.file] = {{}, missing ? translated("the file is missing") : ""};
            planes = planesOf(file, band.plane, problem);
        }
        const auto& [planes, fileProblem] = described[band.file];
        const std::string problem =
            fileProblem.empty() ? misfitOf(band, planeNumbered(band.plane, planes).get(), size, isFrame)
                                : fileProblem;
        if (!problem.empty() && !missing) {
            located.unusable.push_back(toUtf8(file) + ": " + problem);
        }
        return BandSource{problem.empty() ? planeNumbered(band.plane, planes)
                                          : standIn(project, band, file, problem, size),
                          band.channel,
                          toUtf8(file.stem()),
                          {}};
    };
    std::vector<std::shared_ptr<const Warp>> warps;
    std::ranges::transform(project.warps, std::back_inserter(warps),
                           [](const Warp& warp) { return std::make_shared<const Warp>(warp); });
    for (const BandRecord& record : project.bands) {
        const auto warp = record.warp ? warps[*record.warp] : nullptr;
        const cv::Size size = warp ? warp->capture : project.size();
        BandSource& band = located.page.bands.emplace_back(sourceOf(record.stored, size, false).value());
        band.name = record.name;
        band.wavelengthNm = record.wavelengthNm;
        band.fromColour = record.fromColour;
        band.misaligned = record.misaligned;
        if (record.flat || record.dark || record.shift != cv::Point2d() || warp || record.white) {
            band.correction = std::make_shared<const Correction>(
                Correction{sourceOf(record.flat, size, true), sourceOf(record.dark, size, true), record.shift,
                           warp, record.origin, record.white});
        }
    }
    for (const auto& [name, recipe, inputs] : project.derived) {
        Derivation derivation{recipe, {}};
        std::ranges::transform(inputs, std::back_inserter(derivation.inputs),
                               [&](int input) { return located.page.bands[input]; });
        located.page.bands.push_back(BandSource::derived(name, std::move(derivation)));
    }
    if (project.bands.empty()) {
        located.unusable.emplace_back(translated("the project lists no bands"));
        located.page.bands.push_back(
            {standIn(project, {}, translated("no band"), translated("the project lists none; add them again"),
                     project.size()),
             0,
             translated("No band"),
             {}});
    }
    makeNamesUnique(located.page.bands);
    located.page.addOwnWarnings();
    return located;
}

} // namespace npc
