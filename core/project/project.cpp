#include "core/project/project.hpp"

#include "core/support/error.hpp"
#include "core/support/sha256.hpp"

#include <algorithm>
#include <map>

namespace npc {

Path recordedPath(const Path& file) {
    Path tidy;
    for (const Path& part : std::filesystem::absolute(file)) {
        std::error_code ignored;
        if (part == "..") {
            // After a link, the way up starts from where the link leads.
            const Path target = std::filesystem::is_symlink(tidy, ignored)
                                    ? std::filesystem::canonical(tidy, ignored)
                                    : Path();
            tidy = (target.empty() ? tidy : target).parent_path();
        } else if (!part.empty() && part != ".") {
            tidy /= part;
        }
    }
    return tidy;
}

void Project::setPage(const PageSource& page, const std::vector<FileRecord>& known) {
    title = page.title;
    pixelsPerInch = page.pixelsPerInch();
    synthetic = page.isSynthetic();
    std::map<Path, const FileRecord*> knownByPath;
    for (const FileRecord& record : known) {
        knownByPath[record.absolute] = &record;
    }
    std::vector<FileRecord> records;
    std::map<Path, int> indices;
    const auto indexOf = [&](const Path& file, const FileStamp& stamp) {
        const auto [entry, added] = indices.try_emplace(file, static_cast<int>(records.size()));
        if (added) {
            const auto found = knownByPath.find(recordedPath(file));
            records.push_back(found != knownByPath.end() ? *found->second
                                                         : FileRecord{recordedPath(file), {}, stamp, {}});
        }
        return entry->second;
    };
    const auto storedAs = [&](const std::optional<BandSource>& band) -> std::optional<StoredBand> {
        if (!band) {
            return std::nullopt;
        }
        const StoredBand stored{indexOf(band->file(), band->plane->stamp), band->plane->number,
                                band->channel};
        if (!band->plane->header.empty()) {
            indexOf(band->plane->header, band->plane->headerStamp);
        }
        return stored;
    };
    bands.clear();
    derived.clear();
    warps.clear();
    // The bands of one capture share a warp.
    const auto placeOf = [&](const std::shared_ptr<const Warp>& warp) -> std::optional<int> {
        if (warp && std::ranges::count(warps, *warp) == 0) {
            warps.push_back(*warp);
        }
        return warp ? std::optional(static_cast<int>(std::ranges::find(warps, *warp) - warps.begin()))
                    : std::nullopt;
    };
    for (const BandSource& band : page.bands) {
        if (band.derivation) {
            derived.push_back({band.name, band.derivation->recipe, inputsOf(band, page.bands)});
            continue;
        }
        const Correction correction = band.correction ? *band.correction : Correction();
        bands.push_back({band.name, band.wavelengthNm, storedAs(band).value(), band.fromColour,
                         storedAs(correction.flat), storedAs(correction.dark), correction.shift,
                         placeOf(correction.warp), correction.origin, band.misaligned, correction.white});
    }
    files = std::move(records);
}

void Project::setLater(std::optional<LaterCapture> capture) {
    if (!capture || !later ||
        !std::ranges::equal(capture->files, later->files, {}, &FileRecord::sha256, &FileRecord::sha256)) {
        changeNotes.clear();
    }
    later = std::move(capture);
}

void addChecksums(std::vector<FileRecord>& files, const Job& job) {
    parallelFor(static_cast<int>(files.size()), job, [&](int index) {
        FileRecord& file = files[index];
        try {
            if (file.sha256.empty() && stampOf(file.absolute) == file.stamp) {
                file.sha256 = sha256OfFile(file.absolute, job.silent());
            }
        } catch (const FileError&) {
            // A file that has gone is reported when the project is next opened.
            return;
        }
    });
}

} // namespace npc
