#include "core/project/band_locator.hpp"

#include "core/io/image_file.hpp"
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

/// Empty if `file` is not an ordinary file that can be looked at.
std::optional<bool> isAsRecorded(const Path& file, const FileRecord& record, bool trustDate, const Job& job) {
    std::error_code ignored;
    try {
        if (!fs::is_regular_file(file, ignored)) {
            return std::nullopt;
        }
        const FileStamp stamp = stampOf(file);
        return stamp.bytes == record.stamp.bytes &&
               (record.sha256.empty() || (trustDate && stamp == record.stamp) ||
                sha256OfFile(file, job) == record.sha256);
    } catch (const FileError&) {
        return std::nullopt;
    }
}

Match find(const FileRecord& record, const Path& projectFolder, const std::vector<Path>& elsewhere,
           bool trustDate, const Job& job) {
    std::vector<Path> places{projectFolder / record.relative, record.absolute};
    // The project may have come from a system that separates folders with backslashes.
    const Path name = pathFromUtf8(split(toUtf8(record.absolute.filename()), '\\').back());
    std::ranges::copy_if(elsewhere, std::back_inserter(places),
                         [&](const Path& file) { return file.filename() == name; });
    Match match;
    for (const Path& place : places) {
        const auto same = isAsRecorded(place, record, trustDate, job);
        if (same.value_or(false)) {
            return {place, true};
        }
        match.file = same && match.file.empty() ? place : match.file;
    }
    for (std::size_t i = 0; !record.sha256.empty() && i < elsewhere.size(); ++i) {
        if (isAsRecorded(elsewhere[i], record, false, job).value_or(false)) {
            return {elsewhere[i], true};
        }
    }
    return match;
}

std::vector<ImagePlanePtr> planesOf(const Path& file, std::string& problem) {
    try {
        return problem.empty() ? describeImageFile(file) : std::vector<ImagePlanePtr>();
    } catch (const FileError& error) {
        problem = error.cause();
        return {};
    }
}

ImagePlanePtr standIn(const Project& project, const StoredBand& band, const Path& file,
                      const std::string& problem) {
    ImagePlane plane;
    plane.file = file;
    plane.number = band.plane;
    plane.storedSize = project.size();
    plane.pixelsPerInch = project.pixelsPerInch;
    plane.synthetic = project.synthetic;
    plane.problem = problem;
    return std::make_shared<const ImagePlane>(std::move(plane));
}

std::string misfitOf(const StoredBand& band, const std::vector<ImagePlanePtr>& planes, cv::Size size) {
    const ImagePlane* plane = band.plane < std::ssize(planes) ? planes[band.plane].get() : nullptr;
    if (plane == nullptr || (band.channel == channel::luma ? !plane->hasColour()
                                                           : std::ranges::count(plane->channels, band.channel,
                                                                                &ChannelInfo::index) == 0)) {
        return translated("it has changed since labelling, and no longer holds that band");
    }
    return plane->size() == size
               ? ""
               : formatted("it has changed since labelling: its size is {}, but that of the labels is {}",
                           sizeText(plane->size()), sizeText(size));
}

std::string listed(const std::vector<Path>& files, const char* one, const char* many) {
    return files.size() == 1 ? fmt::format("{} {}", toUtf8(files.front()), one)
                             : formatted("{} and {} more {}", toUtf8(files.front()), files.size() - 1, many);
}

} // namespace

std::string LocatedPage::missingMessage() const {
    return missing.empty() ? ""
                           : listed(missing, translated("is missing"), translated("are missing")) +
                                 translated("; the labels are safe");
}

std::string LocatedPage::changedMessage() const {
    return changed.empty() ? ""
                           : listed(changed, translated("has changed since labelling"),
                                    translated("have changed since labelling")) +
                                 translated("; check that the strokes still lie where they should");
}

LocatedPage locateBands(const Project& project, const Path& projectFolder, const Path& searchFolder,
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

    LocatedPage located{{project.title, {}, {}, {}}, project.files, {}, {}, {}};
    for (std::size_t i = 0; i < matches.size(); ++i) {
        FileRecord& record = located.files[i];
        if (matches[i].file.empty()) {
            located.missing.push_back(record.absolute);
            continue;
        }
        record.absolute = recordedPath(matches[i].file);
        record.relative.clear();
        if (matches[i].unchanged) {
            record.stamp = stampOf(record.absolute);
        } else {
            located.changed.push_back(record.absolute);
        }
    }
    std::map<int, std::pair<std::vector<ImagePlanePtr>, std::string>> described;
    const auto sourceOf = [&](const std::optional<StoredBand>& stored) -> std::optional<BandSource> {
        if (!stored) {
            return std::nullopt;
        }
        const StoredBand& band = *stored;
        const Path& file = located.files[band.file].absolute;
        const bool missing = matches[band.file].file.empty();
        if (!described.contains(band.file)) {
            auto& [planes, problem] =
                described[band.file] = {{}, missing ? translated("the file is missing") : ""};
            planes = planesOf(file, problem);
        }
        const auto& [planes, fileProblem] = described[band.file];
        const std::string problem =
            fileProblem.empty() ? misfitOf(band, planes, project.size()) : fileProblem;
        if (!problem.empty() && !missing) {
            located.unusable.push_back(toUtf8(file) + ": " + problem);
        }
        return BandSource{problem.empty() ? planes[band.plane] : standIn(project, band, file, problem),
                          band.channel,
                          toUtf8(file.stem()),
                          {}};
    };
    for (const BandRecord& record : project.bands) {
        BandSource& band = located.page.bands.emplace_back(sourceOf(record.stored).value());
        band.name = record.name;
        band.wavelengthNm = record.wavelengthNm;
        band.fromColour = record.fromColour;
        if (record.flat || record.dark || record.shift != cv::Point2d()) {
            band.correction = std::make_shared<const Correction>(
                Correction{sourceOf(record.flat), sourceOf(record.dark), record.shift});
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
        located.page.bands.push_back({standIn(project, {}, translated("no band"),
                                              translated("the project lists none; add them again")),
                                      0,
                                      translated("No band"),
                                      {}});
    }
    makeNamesUnique(located.page.bands);
    located.page.addOwnWarnings();
    return located;
}

} // namespace npc
