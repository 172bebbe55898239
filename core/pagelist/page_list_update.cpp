#include "core/pagelist/page_list_update.hpp"

#include "core/pagelist/page_names.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

/// The images and the folders with images, by their normalized paths. A copy to another system may have
/// changed the Unicode form of a name.
class ExistingInputs {
public:
    explicit ExistingInputs(const FolderTree& tree) { add(tree); }

    /// Empty if it is not there.
    Path find(const Path& path) const {
        const auto folder = folders_.find(normalizedName(toUtf8(path)));
        if (folder != folders_.end()) {
            return folder->second->path;
        }
        const auto parent = folders_.find(normalizedName(toUtf8(path.parent_path())));
        if (parent == folders_.end()) {
            return {};
        }
        const std::vector<std::string>& images = parent->second->images;
        const std::string name = toUtf8(path.filename());
        if (std::ranges::binary_search(images, name, naturalLess)) {
            return parent->second->path / path.filename();
        }
        const auto other = std::ranges::find(images, normalizedName(name), normalizedName);
        return other == images.end() ? Path() : parent->second->path / pathFromUtf8(*other);
    }

    /// Null for a file.
    const FolderTree* folderAt(const Path& path) const {
        const auto found = folders_.find(normalizedName(toUtf8(path)));
        return found == folders_.end() ? nullptr : found->second;
    }

private:
    void add(const FolderTree& tree) {
        if (tree.holdsImages()) {
            folders_[normalizedName(toUtf8(tree.path))] = &tree;
            std::ranges::for_each(tree.folders, [this](const FolderTree& inner) { add(inner); });
        }
    }

    std::map<std::string, const FolderTree*> folders_;
};

class PageListUpdate {
public:
    PageListUpdate(std::vector<BookPage> stored, const FolderTree& tree)
        : existing_(tree), list_{std::move(stored), {}} {
        for (BookPage& page : list_.pages) {
            std::vector<Path> found;
            std::ranges::transform(page.inputs, std::back_inserter(found),
                                   [&](const Path& input) { return existing_.find(input); });
            std::erase(found, Path());
            page.labels = page.labels.empty() ? Path() : existing_.find(page.labels);
            if (found.empty()) {
                // An excluded page stays excluded if it comes back.
                page.status =
                    page.status == BookPage::Status::Excluded ? page.status : BookPage::Status::Missing;
                continue;
            }
            page.inputs = std::move(found);
            page.status = page.status == BookPage::Status::Missing ? BookPage::Status::Included : page.status;
            own(page);
        }
    }

    PageList with(const PageList& guessed) {
        for (const BookPage& page : guessed.pages) {
            take(page, guessed);
        }
        std::set<Path> labels;
        std::ranges::transform(list_.pages, std::inserter(labels, labels.end()), &BookPage::labels);
        std::ranges::copy_if(guessed.leftOut, std::back_inserter(list_.leftOut),
                             [&](const LeftOutFile& left) {
                                 return !owners_.contains(left.file) && !labels.contains(left.file) &&
                                        !(left.isPicture && owners_.contains(left.file.parent_path()));
                             });
        return std::move(list_);
    }

private:
    void own(const BookPage& page) {
        std::ranges::for_each(page.inputs, [&](const Path& input) { owners_.emplace(input, page.id); });
    }

    std::size_t rowOf(const std::string& id) const {
        // Mostly it is the next one.
        const auto found = next_ < list_.pages.size() && list_.pages[next_].id == id
                               ? list_.pages.begin() + static_cast<std::ptrdiff_t>(next_)
                               : std::ranges::find(list_.pages, id, &BookPage::id);
        return found - list_.pages.begin();
    }

    /// A multi-page file may have gained pages, and those are added.
    std::size_t rowOfPlane(const BookPage& guess) {
        const auto found = std::ranges::find_if(
            list_.pages, [&](const BookPage& page) { return page.hasSameInputsAs(guess); });
        if (found != list_.pages.end()) {
            return found - list_.pages.begin();
        }
        list_.insert(next_, guess);
        return next_;
    }

    /// The id of the page that has this file or folder, or the folder around it, or a file in it.
    std::optional<std::string> ownerOf(const Path& input) const {
        for (Path place = input; !place.empty(); place = place.parent_path()) {
            if (const auto found = owners_.find(place); found != owners_.end()) {
                return found->second;
            }
        }
        const auto inside = owners_.lower_bound(input);
        return inside != owners_.end() && std::ranges::mismatch(input, inside->first).in1 == input.end()
                   ? std::optional(inside->second)
                   : std::nullopt;
    }

    void take(const BookPage& guess, const PageList& guessed) {
        std::set<std::string> ids;
        std::vector<Path> unowned;
        for (const Path& input : guess.inputs) {
            const auto id = ownerOf(input);
            id ? void(ids.insert(*id)) : unowned.push_back(input);
        }
        if (ids.empty()) {
            addPage(guess, guessed);
            return;
        }
        next_ =
            guess.plane && list_.pages[rowOf(*ids.begin())].plane ? rowOfPlane(guess) : rowOf(*ids.rbegin());
        BookPage& owner = list_.pages[next_++];
        if (owner.inputs.size() == 1 && owner.inputs.front() == guess.inputs.front().parent_path()) {
            // The page's folder has gained other pages. Its work will find its photograph by content.
            owners_.erase(owner.inputs.front());
            owner.inputs = guess.inputs;
            owner.name =
                std::ranges::count(list_.pages, guess.name, &BookPage::name) == 0 ? guess.name : owner.name;
            return;
        }
        const bool gainsBands = ids.size() == 1 && std::ranges::all_of(owner.inputs, [&](const Path& input) {
                                    return std::ranges::count(guess.inputs, input) > 0;
                                });
        if (gainsBands) {
            owner.labels = owner.labels.empty() && owner.plane == guess.plane ? guess.labels : owner.labels;
            owner.inputs.insert(owner.inputs.end(), unowned.begin(), unowned.end());
            return;
        }
        // The user has split this page, so its new files are pages of their own.
        if (const FolderTree* folder = existing_.folderAt(guess.inputs.front());
            folder != nullptr && !owners_.contains(folder->path)) {
            std::ranges::copy_if(folder->allFiles(), std::back_inserter(unowned), [&](const Path& file) {
                return !owners_.contains(file) && !existing_.find(file).empty() &&
                       std::ranges::count(guessed.leftOut, file, &LeftOutFile::file) == 0;
            });
        }
        for (const Path& file : unowned) {
            list_.insert(next_++, {nameOfFile(file), nameOfFile(file), {file}});
        }
    }

    void addPage(const BookPage& guess, const PageList& guessed) {
        const std::size_t row = rowOf(guess.id);
        if (row < list_.pages.size()) {
            BookPage& namesake = list_.pages[row];
            if (namesake.inputs.empty() || !owners_.contains(namesake.inputs.front())) {
                // Its files were replaced. Whether its work still fits is decided by content, later.
                namesake.inputs = guess.inputs;
                namesake.plane = guess.plane;
                namesake.labels = guess.labels;
                namesake.status = namesake.status == BookPage::Status::Missing ? BookPage::Status::Included
                                                                               : namesake.status;
                next_ = row + 1;
                return;
            }
            if (std::ranges::count(guessed.leftOut, namesake.inputs.front(), &LeftOutFile::file) > 0 &&
                existing_.folderAt(guess.inputs.front()) == nullptr) {
                for (const Path& file : guess.inputs) {
                    list_.leftOut.push_back(
                        {file, translated("the list of pages has another copy of this photograph"), true});
                }
                next_ = row + 1;
                return;
            }
        }
        list_.insert(next_++, guess);
    }

    ExistingInputs existing_;
    PageList list_;
    std::map<Path, std::string> owners_; ///< The id of the stored page that each file or folder is in.
    std::size_t next_ = 0;               ///< The row after that of the last guessed page.
};

} // namespace

PageList updatePageList(std::vector<BookPage> stored, const PageList& guessed, const FolderTree& tree) {
    return stored.empty() ? guessed : PageListUpdate(std::move(stored), tree).with(guessed);
}

} // namespace npc
