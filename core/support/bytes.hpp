#pragma once

#include <cstdint>
#include <string_view>

namespace npc {

/// The unsigned integer of `length` bytes at `offset`; 0 where the bytes run out.
inline std::uint64_t integerAt(std::string_view bytes, std::size_t offset, std::size_t length,
                               bool bigEndian = true) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < length && offset + length <= bytes.size(); ++i) {
        value = value << 8 | static_cast<std::uint8_t>(bytes[offset + (bigEndian ? i : length - 1 - i)]);
    }
    return value;
}

} // namespace npc
