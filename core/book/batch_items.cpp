#include "core/book/batch_items.hpp"

#include "core/book/page_list_recovery.hpp"
#include "core/book/stamps.hpp"
#include "core/pagelist/page_guess.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/project/records.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"

#include <fmt/ranges.h>

namespace npc {
namespace {

/// Of all that a checked page depends on too.
std::string stampOfSettings(const BatchRequest& request) {
    const Project& settings = request.book->settings();
    schema::Records records = schema::recordsOf(settings, "/", "");
    return sha256(programVersion() + records["settings"] + Json::parse(records["bands"])["derived"].dump() +
                  stampOfWork(settings) + PageReading(request.reading, request.book->pattern()).stamp());
}

std::string stampOfView(const BatchRequest& request) {
    const auto showsView = [](const std::string& kind) {
        return kind == "overlay" || kind == "revealed" || kind == "cleaned" || kind == "removed";
    };
    if (request.kinds.empty() || (!request.asShown && std::ranges::none_of(request.kinds, showsView))) {
        return "";
    }
    Json view = Json::parse(schema::recordsOf(request.book->settings(), "/", "")["view"]);
    view["centre"] = view["zoom"] = view["band"] = nullptr;
    return sha256(view.dump());
}

/// Each folder's own name. Where two share one, a part of their paths' hashes tells them apart, which
/// every shard works out alike.
std::vector<std::string> outputNames(std::vector<std::string> names, const std::vector<Path>& inputs) {
    std::map<std::string, int> uses{{"contact-sheet.html", 1}, {"report.html", 1}, {"bands.csv", 1}};
    for (std::string& name : names) {
        name = safeFileName(name);
        ++uses[asciiLower(name)];
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (uses[asciiLower(names[i])] > 1 || names[i].starts_with("summary.")) {
            names[i] += "-" + sha256(toUtf8(inputs[i].lexically_normal())).substr(0, 8);
        }
    }
    return names;
}

/// Null unless `input` is plainly a book. If it cannot be opened as one, reading it as a page will say why.
std::shared_ptr<const BookFolder> bookAt(const Path& input, const PageReading& reading) {
    try {
        const auto book = looksLikeBook(input) ? std::make_shared<BookFolder>(input) : nullptr;
        if (book) {
            book->readPagesBy(reading);
        }
        return book;
    } catch (const Error&) {
        return nullptr;
    }
}

FolderPage pageOfBook(const std::shared_ptr<const BookFolder>& book, int page, const std::string& name) {
    return {name, [book, page](const Job& job) { return book->read(page, job); }};
}

} // namespace

BatchItems::BatchItems(const BatchRequest& request)
    : request_(request), settingsStamp_(stampOfSettings(request)),
      ruleStamp_(request.book->rule()->stamp() + stampOfFiles(request.book->pattern().files())) {
    const BookFolder* book = request.book->folder().get();
    std::vector<Path> inputs = request.folders;
    std::erase_if(inputs, [](const Path& input) { return input.filename() == bookFolderName; });
    std::vector<std::string> titles;
    for (const Path& input : inputs) {
        titles.push_back(normalizedName(titleOfInputs({input})));
        const auto page = book == nullptr ? std::nullopt : book->indexOfInput(input);
        titles.back() = page ? book->pages()[*page].name : titles.back();
        items_.push_back({"", input, page});
        if (const auto other = page ? nullptr : bookAt(input, {request.reading, request.book->pattern()})) {
            books_[input] = other;
            std::ranges::transform(
                other->leftOut(), std::back_inserter(leftOut_),
                [&](const LeftOutFile& left) { return LeftOutFile{input / left.file, left.reason}; });
        }
    }
    if (book != nullptr && request.folders.empty()) {
        for (int page = 0; page < std::ssize(book->pages()); ++page) {
            items_.push_back({"", book->pages()[page].inputs.front(), page});
            inputs.push_back(items_.back().input);
            titles.push_back(book->pages()[page].name);
        }
        // The run's own output is no part of the book, even where it lies inside.
        std::ranges::copy_if(book->leftOut(), std::back_inserter(leftOut_), [&](const LeftOutFile& left) {
            const Path output = recordedPath(request.output);
            return output == book->folder() ||
                   std::ranges::mismatch(output, book->folder() / left.file).in1 != output.end();
        });
    }
    std::set<std::string> only;
    for (const std::string& name : request.only) {
        if (std::ranges::count(titles, *only.insert(normalizedName(name)).first) == 0) {
            throw Error(formatted("there is no page called \"{}\"", name));
        }
    }
    const std::vector<std::string> names = outputNames(titles, inputs);
    for (std::size_t i = 0; i < items_.size(); ++i) {
        items_[i].name = names[i];
        items_[i].chosen = only.empty() || only.contains(titles[i]);
    }
}

BatchStamp BatchItems::stampOf(const BatchItem& item) const {
    const auto checked = item.page ? request_.book->checkedResultOf(*item.page) : nullptr;
    std::string source = settingsStamp_ + (checked ? checked->stamp() : ruleStamp_);
    if (item.page) {
        source += request_.book->folder()->stampOf(*item.page);
    } else if (const auto book = books_.find(item.input); book != books_.end()) {
        for (int page = 0; page < std::ssize(book->second->pages()); ++page) {
            source += book->second->pages()[page].name + book->second->stampOf(page);
        }
    } else {
        std::vector<Path> files = filesOfPage({"", "", {item.input}}, {});
        if (const Path beside = isProjectFile(item.input) ? Path() : projectBeside(item.input);
            !beside.empty()) {
            files.push_back(beside);
        }
        source += stampOfFiles(files);
    }
    return {sha256(source),
            fmt::format("{} {} {} {} {}", fmt::join(request_.kinds, " "), request_.asShown,
                        request_.keepDepth, request_.writeReport != nullptr, stampOfView(request_))};
}

std::vector<FolderPage> BatchItems::pagesOf(const BatchItem& item, const Job& job) const {
    if (item.page) {
        return {pageOfBook(request_.book->folder(), *item.page, "")};
    }
    const auto book = books_.find(item.input);
    if (book == books_.end()) {
        return pagesInFolder(item.input, {request_.reading, request_.book->pattern()}, job);
    }
    std::vector<FolderPage> pages;
    pages.reserve(book->second->pages().size());
    for (int page = 0; page < std::ssize(book->second->pages()); ++page) {
        pages.push_back(pageOfBook(book->second, page, book->second->pages()[page].name));
    }
    return pages;
}

} // namespace npc
