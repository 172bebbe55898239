#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

// What the names that imaging systems give their files say. All take names without extension.
namespace npc {

/// The runs of letters and digits in a name. A wavelength's decimal point stays in its word.
std::vector<std::string> wordsOf(std::string_view name);

/// The wavelength in nanometres that a name holds, if any.
std::optional<double> wavelengthInName(std::string_view name);

/// The same for the files of one folder, where the neighbours tell sequence numbers from wavelengths.
std::vector<std::optional<double>> wavelengthsInNames(std::span<const std::string> names);

/// Whether it names a kind of light or a filter, as technical photographs do: VIS, UVL, IRR, raking, RG830.
bool namesLight(std::string_view name);

struct NameMarker {
    std::string word;
    const char* reason = ""; ///< In English.
};

/// The words by which a name says that its file is not a capture: ground truth, a composite, a flat.
std::vector<NameMarker> markersInName(std::string_view name);

} // namespace npc
