#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Text handling that does not depend on the locale. All strings are UTF-8.
namespace npc {

using Path = std::filesystem::path;

std::string toUtf8(const Path& path);
Path pathFromUtf8(std::string_view text);

/// The extension in lower case, with its dot.
std::string extensionOf(const Path& path);

std::string asciiLower(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
bool isDigit(char c);

/// A finite number written with a decimal point, and nothing else.
std::optional<double> parseNumber(std::string_view text);
std::optional<int> parseInteger(std::string_view text);

/// Numbers with just these separators between them, such as ",=," for "1,2=3,4". Empty if it is anything
/// else.
std::vector<double> parseNumbers(std::string_view text, std::string_view separators);

/// Orders "band2" before "band10", ignoring case.
bool naturalLess(std::string_view a, std::string_view b);

/// `text` as one file name that is safe on any system: never a path, hidden, empty or too long.
std::string safeFileName(std::string_view text);

/// `text` as one word of a POSIX shell command.
std::string shellQuoted(std::string_view text);

/// 1234567 as "1,234,567".
std::string withThousands(unsigned long long count);

} // namespace npc
