#include "core/support/text.hpp"

#include "core/support/translation.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace npc {
namespace {

char lowerOf(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

template <typename Number>
std::optional<Number> parseWhole(std::string_view text) {
    const std::string digits(trimmed(text));
    Number value{};
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = [&] {
        if constexpr (std::is_integral_v<Number>) {
            return std::from_chars(digits.data(), end, value);
        } else {
            // libc++ has no from_chars for doubles before its version 20.
            return fast_float::from_chars(digits.data(), end, value);
        }
    }();
    return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

/// Removes the leading digits from `text` and returns them without leading zeros.
std::string_view takeNumber(std::string_view& text) {
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(text, isDigit) - text.begin());
    std::string_view digits = text.substr(0, length);
    text.remove_prefix(length);
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    return digits;
}

} // namespace

std::string toUtf8(const Path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

Path pathFromUtf8(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

std::string extensionOf(const Path& path) {
    return asciiLower(toUtf8(path.extension()));
}

std::string asciiLower(std::string_view text) {
    std::string lower(text);
    std::ranges::transform(lower, lower.begin(), lowerOf);
    return lower;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view space = " \t\r\n";
    const std::size_t first = text.find_first_not_of(space);
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
        parts.emplace_back(text.substr(0, at));
        text.remove_prefix(at + 1);
    }
    parts.emplace_back(text);
    return parts;
}

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

std::optional<double> parseNumber(std::string_view text) {
    const auto number = parseWhole<double>(text);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<int> parseInteger(std::string_view text) {
    return parseWhole<int>(text);
}

std::vector<double> parseNumbers(std::string_view text, std::string_view separators) {
    std::vector<double> numbers;
    for (std::size_t i = 0; i <= separators.size(); ++i) {
        const std::size_t end = i < separators.size() ? text.find(separators[i]) : text.size();
        const auto number = end == std::string_view::npos ? std::nullopt : parseNumber(text.substr(0, end));
        if (!number) {
            return {};
        }
        numbers.push_back(*number);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return numbers;
}

bool naturalLess(std::string_view a, std::string_view b) {
    const bool tieBreak = a < b;
    while (!a.empty() && !b.empty()) {
        if (isDigit(a[0]) && isDigit(b[0])) {
            const std::string_view first = takeNumber(a);
            const std::string_view second = takeNumber(b);
            if (first != second) {
                return std::pair(first.size(), first) < std::pair(second.size(), second);
            }
        } else if (lowerOf(a[0]) != lowerOf(b[0])) {
            return static_cast<unsigned char>(lowerOf(a[0])) < static_cast<unsigned char>(lowerOf(b[0]));
        } else {
            a.remove_prefix(1);
            b.remove_prefix(1);
        }
    }
    return a.empty() && b.empty() ? tieBreak : a.empty();
}

std::string safeFileName(std::string_view text) {
    constexpr std::size_t longest = 120;
    std::size_t length = std::min(text.size(), longest);
    while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) {
        --length;
    }
    std::string name(trimmed(text.substr(0, length)));
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool reserved = std::string_view(R"(/\:*?"<>|)").find(name[i]) != std::string_view::npos;
        const bool badDot = name[i] == '.' && (i == 0 || i + 1 == name.size() || name[i + 1] == '.');
        if (reserved || badDot || static_cast<unsigned char>(name[i]) < ' ') {
            name[i] = '_';
        }
    }
    return name.empty() ? "_" : name;
}

std::string shellQuoted(std::string_view text) {
    const auto harmless = [](char c) {
        return isDigit(c) || (lowerOf(c) >= 'a' && lowerOf(c) <= 'z') ||
               std::string_view("_-+.,:/").find(c) != std::string_view::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, harmless)) {
        return std::string(text);
    }
    std::string quoted = "'";
    for (const char c : text) {
        quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    }
    return quoted + "'";
}

std::string withThousands(unsigned long long count) {
    std::string text = std::to_string(count);
    for (int at = static_cast<int>(text.size()) - 3; at > 0; at -= 3) {
        // TRANSLATORS: The mark between thousands, as in 1,000.
        text.insert(at, translated(","));
    }
    return text;
}

} // namespace npc
