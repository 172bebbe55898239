#include "core/pagelist/page_list.hpp"

#include "core/formats/image_file.hpp"
#include "core/pagelist/folder_tree.hpp"
#include "core/pagelist/page_names.hpp"
#include "core/support/translation.hpp"
#include "core/survey/survey.hpp"

#include <fmt/ranges.h>

#include <map>

namespace npc {
namespace {

/// Case is ignored, since names and ids become file names, also on Windows and macOS.
bool isUsed(const std::vector<BookPage>& pages, std::string BookPage::* field, const std::string& text) {
    const std::string lower = asciiLower(text);
    return std::ranges::any_of(pages, [&](const BookPage& page) {
        return (page.*field).size() == lower.size() && asciiLower(page.*field) == lower;
    });
}

BookPage pageOfFile(const Path& file, const std::string& name) {
    return {name, name, {file}};
}

std::vector<BookPage> partsOf(const BookPage& page, const Path& book) {
    std::vector<BookPage> parts;
    const Path& first = page.inputs.at(0);
    if (std::filesystem::is_directory(book / first)) {
        const Path inner = captureFolderIn(book / first);
        const Path folder = inner.empty() ? first : first / inner.filename();
        for (const std::string& image : scanFolder(book / folder).images) {
            const Path file = folder / pathFromUtf8(image);
            parts.push_back(pageOfFile(file, page.name + "_" + nameOfFile(file)));
        }
    } else if (page.inputs.size() > 1) {
        std::ranges::transform(page.inputs, std::back_inserter(parts),
                               [](const Path& file) { return pageOfFile(file, nameOfFile(file)); });
    } else if (!page.plane) {
        for (const ImagePlanePtr& plane : describeImageFile(book / first)) {
            parts.push_back(pageOfFile(first, fmt::format("{}_{}", page.name, plane->number + 1)));
            parts.back().plane = plane->number;
        }
    }
    return parts;
}

} // namespace

void PageList::insert(std::size_t row, BookPage page) {
    for (const auto field : {&BookPage::name, &BookPage::id}) {
        const std::string wanted = page.*field;
        for (int number = 2; isUsed(pages, field, page.*field); ++number) {
            page.*field = fmt::format("{} ({})", wanted, number);
        }
    }
    pages.insert(pages.begin() + static_cast<std::ptrdiff_t>(row), std::move(page));
}

void PageList::rename(std::size_t row, const std::string& name) {
    const std::string wanted = normalizedName(std::string(trimmed(name)));
    if (wanted.empty()) {
        throw Error(translated("a page needs a name"));
    }
    if (asciiLower(wanted) != asciiLower(pages.at(row).name) && isUsed(pages, &BookPage::name, wanted)) {
        throw Error(formatted("another page is called \"{}\" already", wanted));
    }
    pages[row].name = wanted;
}

void PageList::move(std::size_t from, std::size_t to) {
    BookPage page = pages.at(from);
    pages.erase(pages.begin() + static_cast<std::ptrdiff_t>(from));
    pages.insert(pages.begin() + static_cast<std::ptrdiff_t>(std::min(to, pages.size())), std::move(page));
}

void PageList::merge(std::vector<std::size_t> rows) {
    if (rows.size() < 2) {
        throw Error(translated("select at least two pages to merge"));
    }
    std::ranges::sort(rows);
    BookPage merged = pages.at(rows.front());
    const auto planesOfFile = std::ranges::count(pages, merged.inputs, &BookPage::inputs);
    for (const std::size_t row : rows) {
        const BookPage& page = pages.at(row);
        if (page.status == BookPage::Status::Missing) {
            throw Error(formatted("the files of {} are missing", page.name));
        }
        if ((page.plane || merged.plane) &&
            (page.inputs != merged.inputs || std::ssize(rows) != planesOfFile)) {
            throw Error(translated("the pages of a multi-page file can only be merged all together"));
        }
        if (row != rows.front() && !page.plane) {
            merged.inputs.insert(merged.inputs.end(), page.inputs.begin(), page.inputs.end());
        }
    }
    merged.plane.reset();
    pages[rows.front()] = std::move(merged);
    for (std::size_t i = rows.size() - 1; i > 0; --i) {
        pages.erase(pages.begin() + static_cast<std::ptrdiff_t>(rows[i]));
    }
}

void PageList::split(std::size_t row, const Path& book) {
    const BookPage whole = pages.at(row);
    std::vector<BookPage> parts =
        whole.status == BookPage::Status::Missing ? std::vector<BookPage>() : partsOf(whole, book);
    if (parts.size() < 2) {
        throw Error(formatted("{} has only one picture, so it cannot be split", whole.name));
    }
    parts.front().labels = whole.labels;
    pages.erase(pages.begin() + static_cast<std::ptrdiff_t>(row));
    for (BookPage& part : parts) {
        insert(row++, std::move(part));
    }
}

void PageList::addLeftOut(std::size_t index) {
    const LeftOutFile& left = leftOut.at(index);
    if (!left.isPicture) {
        throw FileError(left.file, left.reason);
    }
    insert(pages.size(), pageOfFile(left.file, nameOfFile(left.file)));
    leftOut.erase(leftOut.begin() + static_cast<std::ptrdiff_t>(index));
}

std::string nameInBook(const Path& path) {
    const std::u8string bytes = path.generic_u8string();
    return normalizedName({bytes.begin(), bytes.end()});
}

std::string firstFewOf(const std::vector<std::string>& names) {
    constexpr std::size_t mostNamed = 5;
    const std::string named =
        fmt::format("{}", fmt::join(std::span(names).first(std::min(names.size(), mostNamed)), ", "));
    return names.size() > mostNamed ? formatted("{} and {} more", named, names.size() - mostNamed) : named;
}

std::vector<std::string> describeLeftOut(const std::vector<LeftOutFile>& files) {
    std::map<std::string, std::vector<std::string>> byReason;
    for (const LeftOutFile& left : files) {
        byReason[left.reason].push_back(nameInBook(left.file));
    }
    std::vector<std::string> lines;
    lines.reserve(byReason.size());
    for (const auto& [reason, names] : byReason) {
        lines.push_back(formatted("left out: {}: {}", firstFewOf(names), reason));
    }
    return lines;
}

} // namespace npc
