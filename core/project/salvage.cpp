#include "core/project/salvage.hpp"

#include "core/support/bytes.hpp"
#include "core/support/system.hpp"

#include <stdexcept>

namespace npc::schema {
namespace {

/// Reads forward through bytes. Running off their end throws std::out_of_range.
struct Cursor {
    std::string_view bytes;

    std::string_view take(std::uint64_t count) {
        if (count > bytes.size()) {
            throw std::out_of_range("past the end");
        }
        const std::string_view taken = bytes.substr(0, count);
        bytes.remove_prefix(count);
        return taken;
    }

    std::uint64_t bigEndian(std::uint64_t count) { return integerAt(take(count), 0, count); }

    std::uint64_t varint() {
        std::uint64_t value = 0;
        for (int i = 0; i < 8; ++i) {
            const std::uint64_t byte = bigEndian(1);
            value = value << 7 | (byte & 0x7f);
            if (byte < 0x80) {
                return value;
            }
        }
        return value << 8 | bigEndian(1);
    }
};

struct Column {
    std::int64_t number = 0;
    std::string_view bytes;
};

std::vector<Column> columnsOf(std::string_view payload) {
    Cursor types{payload};
    Cursor values{payload};
    types = {values.take(types.varint())};
    types.varint();
    std::vector<Column> columns;
    while (!types.bytes.empty() && columns.size() < 6) {
        const std::uint64_t type = types.varint();
        if (type >= 12) {
            columns.push_back({0, values.take((type - 12) / 2)});
        } else {
            // Our numbers are never negative. Types 8 and 9 are the constants 0 and 1.
            constexpr std::array<int, 12> widths{0, 1, 2, 3, 4, 6, 8, 8};
            columns.push_back(
                {type == 9 ? 1 : static_cast<std::int64_t>(values.bigEndian(widths[type])), {}});
        }
    }
    return columns;
}

class Pages {
public:
    explicit Pages(const Path& file) : file_(file, File::Mode::Read), size_(file_.size()) {}

    std::uint64_t count() const { return (size_ + pageBytes - 1) / pageBytes; }

    /// Numbered from 1. The last may be cut short.
    std::string page(std::uint64_t number) const {
        if (number < 1 || number > count()) {
            throw std::out_of_range("no such page");
        }
        std::string bytes(std::min<std::uint64_t>(pageBytes, size_ - (number - 1) * pageBytes), '\0');
        file_.read((number - 1) * pageBytes, bytes.data(), bytes.size());
        return bytes;
    }

    /// A row's bytes: the part in its cell, and the rest from a chain of overflow pages.
    std::string payloadOf(Cursor cell) const {
        constexpr std::uint64_t mostInCell = pageBytes - 35;
        constexpr std::uint64_t leastInCell = (pageBytes - 12) * 32 / 255 - 23;
        constexpr std::uint64_t perOverflow = pageBytes - 4;
        const std::uint64_t length = cell.varint();
        cell.varint();
        if (length <= mostInCell) {
            return std::string(cell.take(length));
        }
        // A sound file's rows cannot hold more than the file does; chains that loop could.
        followed_ += length > size_ ? 0 : length;
        if (length > size_ || followed_ > 8 * size_) {
            throw std::out_of_range("too long");
        }
        const std::uint64_t inCell = leastInCell + (length - leastInCell) % perOverflow;
        std::string payload(cell.take(inCell <= mostInCell ? inCell : leastInCell));
        for (std::uint64_t next = cell.bigEndian(4); payload.size() < length;) {
            const std::string bytes = page(next);
            Cursor overflow{bytes};
            next = overflow.bigEndian(4);
            payload += overflow.take(std::min(perOverflow, length - payload.size()));
        }
        return payload;
    }

private:
    File file_;
    std::uint64_t size_;
    mutable std::uint64_t followed_ = 0;
};

void addRow(const std::string& payload, Rows& rows) {
    const std::vector<Column> row = columnsOf(payload);
    if (row.size() == 3) {
        rows.add(std::string(row[0].bytes), std::string(row[1].bytes), row[2].number);
    } else if (row.size() == 5) {
        rows.add(TileKey{row[0].number, row[1].number, row[2].number}, std::string(row[3].bytes),
                 row[4].number);
    }
}

} // namespace

Rows salvageRows(const Path& file) {
    constexpr char tableLeaf = 0x0d;
    constexpr std::size_t leafHeaderBytes = 8;
    const Pages pages(file);
    Rows rows;
    // The first page holds only the schema.
    for (std::uint64_t number = 2; number <= pages.count(); ++number) {
        const std::string bytes = pages.page(number);
        const std::string_view page(bytes);
        if (page.size() < leafHeaderBytes || page[0] != tableLeaf) {
            continue;
        }
        const std::uint64_t cells =
            std::min<std::uint64_t>(Cursor{page.substr(3)}.bigEndian(2), (page.size() - leafHeaderBytes) / 2);
        Cursor pointers{page.substr(leafHeaderBytes)};
        for (std::uint64_t cell = 0; cell < cells; ++cell) {
            try {
                addRow(pages.payloadOf({page.substr(pointers.bigEndian(2))}), rows);
            } catch (const std::out_of_range&) {
                continue;
            }
        }
    }
    return rows;
}

} // namespace npc::schema
