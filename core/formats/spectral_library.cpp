#include "core/formats/spectral_library.hpp"

#include "core/formats/envi_header.hpp"
#include "core/formats/text_file.hpp"
#include "core/support/bytes.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>
#include <span>
#include <utility>

namespace npc {
namespace {

using CellRows = std::vector<std::vector<std::string>>;

std::string bytesOfLibrary(const Path& file) {
    return bytesOfFile(file, 256 << 20,
                       translated("this is too large for a library of spectra; the limit is 256 MB"));
}

/// With a decimal comma or point, and perhaps a unit.
std::optional<double> numberInCell(std::string cell) {
    for (const std::string_view unit : {"nm", "%"}) {
        cell.resize(cell.ends_with(unit) ? cell.size() - unit.size() : cell.size());
    }
    std::ranges::replace(cell, ',', '.');
    return parseNumber(trimmed(cell));
}

std::ptrdiff_t numbersIn(const std::vector<std::string>& row) {
    return std::ranges::count_if(row, [](const std::string& cell) { return numberInCell(cell).has_value(); });
}

/// By the separator that gives the most numbers, without the titles and the empty rows and columns.
CellRows tableIn(const std::string& text) {
    CellRows best;
    std::ptrdiff_t most = 0;
    for (const char separator : {'\t', ';', '|', ','}) {
        CellRows rows = csvCells(text, separator);
        std::erase_if(rows, [](const auto& row) {
            return row[0].starts_with('#') || std::ranges::count(row, "") + 2 > std::ssize(row);
        });
        // A comma splits decimals too, so it is taken only where nothing else gives a table.
        const std::ptrdiff_t count =
            std::transform_reduce(rows.begin(), rows.end(), std::ptrdiff_t{0}, std::plus(), numbersIn);
        if (count > most && (separator != ',' || 3 * most < count)) {
            most = count;
            best = std::move(rows);
        }
    }
    while (!best.empty() && std::ranges::all_of(best, [](const auto& row) { return row.front().empty(); })) {
        std::ranges::for_each(best, [](auto& row) { row.erase(row.begin()); });
    }
    return best;
}

CellRows transposed(const CellRows& rows) {
    CellRows columns(rows.front().size(), std::vector<std::string>(rows.size()));
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (std::size_t column = 0; column < std::min(columns.size(), rows[row].size()); ++column) {
            columns[column][row] = rows[row][column];
        }
    }
    std::erase_if(columns,
                  [](const auto& column) { return std::ranges::all_of(column, &std::string::empty); });
    return columns;
}

bool saysMissing(const std::string& cell) {
    constexpr std::array words{"", "nan", "na", "n/a", "#n/a", "null", "none", "-"};
    return std::ranges::count(words, asciiLower(cell)) > 0;
}

SpectralLibrary libraryInCsv(const Path& file) {
    CellRows rows = tableIn(decodedText(bytesOfLibrary(file)));
    const auto startsWithNumber = [](const auto& row) { return numberInCell(row[0]).has_value(); };
    const auto data = std::ranges::find_if(rows, [](const auto& row) { return numbersIn(row) >= 2; });
    if (data == rows.end() || (data == rows.begin() && startsWithNumber(*data))) {
        throw FileError(file,
                        translated("no table of spectra was found. It needs the wavelengths in its first "
                                   "column and the names in its first row, or the other way round"));
    }
    // From here on, the first row has the wavelengths.
    CellRows table(data, rows.end());
    if (startsWithNumber(*data)) {
        // A row of units may stand below the names. Its cells repeat, and names do not.
        const auto distinctIn = [](const auto& row) { return std::set(row.begin(), row.end()).size(); };
        const bool hasUnits = data - rows.begin() > 1 && distinctIn(data[-2]) > distinctIn(data[-1]);
        table.insert(table.begin(), data[hasUnits ? -2 : -1]);
        table = transposed(table);
    }
    rows = std::move(table);
    SpectralLibrary library;
    std::vector<std::string>& top = rows.front();
    while (top.back().empty()) {
        top.pop_back();
    }
    for (const std::string& cell : std::span(top).subspan(1)) {
        if (!numberInCell(cell)) {
            throw FileError(file, formatted(R"("{}" stands among the wavelengths, but is no number)", cell));
        }
        library.wavelengthsNm.push_back(*numberInCell(cell));
    }
    for (std::vector<std::string>& row : std::span(rows).subspan(1)) {
        row.resize(top.size());
        SpectralLibrary::Entry& entry = library.entries.emplace_back(SpectralLibrary::Entry{row[0], {}});
        for (std::size_t at = 1; at < row.size(); ++at) {
            if (!numberInCell(row[at]) && !saysMissing(row[at])) {
                throw FileError(file, formatted(R"({} has "{}" at the wavelength {}, which is no number)",
                                                row[0], row[at], top[at]));
            }
            entry.values.push_back(numberInCell(row[at]).value_or(NAN));
        }
    }
    return library;
}

/// Some libraries have codes under "spectra names", and the names for people under a key of their own.
std::vector<std::string> namesIn(const EnviHeader& header, std::size_t count) {
    std::vector<std::string> best;
    std::ptrdiff_t most = -1;
    for (const std::string& key : header.keys()) {
        const std::ptrdiff_t letters =
            std::ranges::count_if(header.text(key), [](char c) { return (c >= 'a' && c <= 'z') || c < 0; });
        if (key.find("name") != std::string::npos && key != "band names" &&
            header.list(key).size() == count && letters > most) {
            best = header.list(key);
            most = letters;
        }
    }
    for (std::size_t number = best.size(); number < count; ++number) {
        best.push_back(formatted("Spectrum {}", number + 1));
    }
    return best;
}

/// `file` with the first of these endings that exists, in place of its own or after it.
Path siblingOf(const Path& file, std::initializer_list<const char*> endings) {
    for (const char* ending : endings) {
        for (const Path& other : {Path(file).replace_extension(ending), Path(file) += ending}) {
            if (std::error_code ignored; other != file && std::filesystem::is_regular_file(other, ignored)) {
                return other;
            }
        }
    }
    throw FileError(
        file,
        translated("an ENVI library has two files, NAME.hdr and NAME.sli, and the other one is missing"));
}

SpectralLibrary libraryInEnvi(const Path& file) {
    const Path headerFile = extensionOf(file) == ".hdr" ? file : siblingOf(file, {".hdr", ".HDR"});
    const Path dataFile =
        extensionOf(file) == ".hdr" ? siblingOf(file, {".sli", ".SLI", ".lib", ".spl", ""}) : file;
    const EnviHeader header = EnviHeader::read(headerFile);
    const std::int64_t type = header.whole("data type", 1);
    const std::size_t size = type == 1 ? 1 : type == 2 || type == 12 ? 2 : type == 4 ? 4 : type == 5 ? 8 : 0;
    if (size == 0 || header.whole("bands", 1, 1) != 1) {
        throw FileError(
            headerFile,
            translated(
                "this is no spectral library: one has a single band of bytes, 16-bit numbers or floats"));
    }
    SpectralLibrary library{{}, {}, header.warnings()};
    for (const std::string& text : header.list("wavelength")) {
        library.wavelengthsNm.push_back(parseNumber(text).value_or(NAN));
    }
    const auto samples = static_cast<std::size_t>(header.whole("samples", 1));
    const auto lines = static_cast<std::size_t>(header.whole("lines", 1));
    if (library.wavelengthsNm.size() != samples) {
        throw FileError(headerFile, formatted("it has {} wavelengths for spectra of {} values",
                                              library.wavelengthsNm.size(), samples));
    }
    const std::string bytes = bytesOfLibrary(dataFile);
    auto at = static_cast<std::size_t>(header.whole("header offset", 0, 0));
    if (at > bytes.size() || (bytes.size() - at) / size / samples < lines) {
        throw FileError(dataFile, translated("the file is shorter than its header says"));
    }
    const bool bigEndian = header.whole("byte order", 0, 0) == 1;
    const auto ignored = parseNumber(header.text("data ignore value"));
    for (const std::string& name : namesIn(header, lines)) {
        std::vector<double> values(samples);
        for (double& value : values) {
            const std::uint64_t bits = integerAt(bytes, std::exchange(at, at + size), size, bigEndian);
            value = type == 5   ? std::bit_cast<double>(bits)
                    : type == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                    : type == 2 ? static_cast<std::int16_t>(bits)
                                : static_cast<double>(bits);
            value = value == ignored ? NAN : value;
        }
        library.entries.push_back({name, values});
    }
    return library;
}

} // namespace

SpectralLibrary SpectralLibrary::read(const Path& file) {
    constexpr std::array enviEndings{".hdr", ".sli", ".lib", ".spl"};
    const SpectralLibrary given =
        std::ranges::count(enviEndings, extensionOf(file)) > 0 ? libraryInEnvi(file) : libraryInCsv(file);
    const std::vector<double>& wavelengths = given.wavelengthsNm;
    if (given.entries.empty() || wavelengths.size() < 2 ||
        !std::ranges::all_of(wavelengths, [](double one) { return one > 0; })) {
        throw FileError(
            file,
            translated("a library needs at least one spectrum, and two or more wavelengths above zero"));
    }
    std::vector<std::size_t> order(wavelengths.size());
    std::iota(order.begin(), order.end(), 0);
    const auto wavelengthAt = [&](std::size_t at) { return wavelengths[at]; };
    std::ranges::stable_sort(order, {}, wavelengthAt);
    SpectralLibrary library{{}, {}, given.warnings};
    if (const auto repeats = std::ranges::unique(order, {}, wavelengthAt); !repeats.empty()) {
        order.erase(repeats.begin(), repeats.end());
        library.warnings.push_back(
            formatted("{}: a wavelength is given twice, and its first values are used", toUtf8(file)));
    }
    if (order.size() < 2) {
        throw FileError(file, translated("all its wavelengths are the same"));
    }
    // No camera for manuscripts sees below 100 nm, so such numbers are micrometres.
    const double unit = wavelengths[order.back()] < 100 ? 1000 : 1;
    std::ranges::transform(order, std::back_inserter(library.wavelengthsNm),
                           [&](std::size_t at) { return unit * wavelengths[at]; });
    for (const auto& [name, values] : given.entries) {
        Entry& entry = library.entries.emplace_back(Entry{name, {}});
        // Some libraries mark a missing value by a huge negative one.
        std::ranges::transform(order, std::back_inserter(entry.values), [&, &all = values](std::size_t at) {
            return std::abs(all[at]) < 1e20 ? all[at] : NAN;
        });
    }
    return library;
}

} // namespace npc
