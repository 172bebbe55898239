#include "core/book/project_links.hpp"

#include "core/pagelist/page_names.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {
namespace {

Path relativeIfInside(const Path& file, const Path& folder) {
    const auto [rest, unmatched] = std::ranges::mismatch(file, folder);
    return folder.empty() || unmatched != folder.end() || rest == file.end()
               ? Path()
               : file.lexically_relative(folder);
}

void pointAt(FileRecord& record, const Path& file) {
    // Joined to any folder, an absolute path stays as it is.
    record.absolute = record.relative = file;
}

/// `inBook` is where the record's file would lie in the book; empty if it lay outside.
Fit linkOwnFile(FileRecord& record, const Path& inBook, const std::vector<Path>& pageFiles, const Job& job) {
    const std::string name = normalizedName(split(toUtf8(record.absolute.filename()), '\\').back());
    const auto isNamesake = [&](const Path& file) { return normalizedName(toUtf8(file.filename())) == name; };
    std::vector<Path> candidates = pageFiles;
    candidates.push_back(inBook.empty() ? record.absolute : inBook);
    std::ranges::stable_partition(candidates, isNamesake);
    for (const Path& file : candidates) {
        // A size alone does not identify a file of another name.
        if (const Fit fit = compareWithRecord(record, file, job);
            fit == Fit::Same || (fit == Fit::Assumed && isNamesake(file))) {
            pointAt(record, file);
            record.stamp = stampOf(file);
            return fit;
        }
    }
    const bool changed = std::ranges::any_of(pageFiles, isNamesake);
    if (changed || !inBook.empty()) {
        pointAt(record, candidates.front());
    }
    return changed ? Fit::Replaced : Fit::Incomplete;
}

} // namespace

Path BookPlaces::placeOf(const FileRecord& record, const Path& projectFile) const {
    const bool projectInBook = !relativeIfInside(projectFile, folder).empty();
    Path place = projectInBook
                     ? relativeIfInside(recordedPath(projectFile.parent_path() / record.relative), folder)
                     : Path();
    place = place.empty() ? relativeIfInside(record.absolute, folder) : place;
    for (const Path& earlier : former) {
        place = place.empty() ? relativeIfInside(record.absolute, earlier) : place;
    }
    return place;
}

Fit compareWithRecord(const FileRecord& record, const Path& file, const Job& job) {
    // A book may have gigabytes of painted and checked pages, so a large file's unchanged date is believed.
    constexpr std::uint64_t alwaysSummed = 2 << 20;
    try {
        const FileStamp stamp = stampOf(file);
        if (stamp.bytes != record.stamp.bytes) {
            return Fit::Replaced;
        }
        if (record.sha256.empty()) {
            return stamp == record.stamp ? Fit::Same : file != record.absolute ? Fit::Assumed : Fit::Replaced;
        }
        const bool believed = stamp == record.stamp && stamp.bytes > alwaysSummed &&
                              file.filename() == record.absolute.filename();
        return believed || sha256OfFile(file, job) == record.sha256 ? Fit::Same : Fit::Replaced;
    } catch (const FileError&) {
        return Fit::Replaced;
    }
}

std::string assumedFitMessage(const std::string& page) {
    return formatted(
        "the photographs of {} were recognised by their names and sizes only, because no checksum was "
        "stored before the book was copied",
        page);
}

std::vector<int> ownFilesOf(const Project& project) {
    std::vector<int> indices;
    for (const BandRecord& band : project.bands) {
        if (band.origin == Origin::Own && std::ranges::count(indices, band.stored.file) == 0) {
            indices.push_back(band.stored.file);
        }
    }
    return indices;
}

Fit linkToPage(Project& project, const Path& projectFile, const std::vector<Path>& pageFiles,
               const BookPlaces& places, const Job& job) {
    const std::vector<int> own = pageFiles.empty() ? std::vector<int>() : ownFilesOf(project);
    Fit worst = Fit::Same;
    std::size_t goneFromPage = 0;
    for (int index = 0; index < std::ssize(project.files); ++index) {
        FileRecord& record = project.files[index];
        const Path place = places.placeOf(record, projectFile);
        const Path inBook = place.empty() ? Path() : places.folder / place;
        if (std::ranges::count(own, index) > 0) {
            const Fit fit = linkOwnFile(record, inBook, pageFiles, job);
            worst = std::max(worst, fit);
            // A file in a subfolder beside the page's files may have been processed from them.
            const bool isThePages =
                std::ranges::count(pageFiles, record.absolute) > 0 ||
                !relativeIfInside(record.absolute.parent_path(), pageFiles.front().parent_path()).empty();
            goneFromPage += !place.empty() && (fit == Fit::Incomplete || !isThePages) ? 1 : 0;
        } else if (std::error_code ignored; std::filesystem::exists(inBook, ignored)) {
            pointAt(record, inBook);
        }
    }
    return !own.empty() && goneFromPage == own.size() ? Fit::Replaced : worst;
}

} // namespace npc
