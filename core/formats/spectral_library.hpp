#pragma once

#include "core/support/text.hpp"

namespace npc {

/// Reference spectra that the user has brought.
struct SpectralLibrary {
    struct Entry {
        std::string name;
        std::vector<double> values; ///< NaN where one is missing.
    };

    std::vector<double> wavelengthsNm; ///< Ascending, and at least two.
    std::vector<Entry> entries;
    std::vector<std::string> warnings{};

    /// An ENVI spectral library, by its header or its data file, or a CSV table. The table has the
    /// wavelengths in its first column and the names in its first row, or the other way round.
    static SpectralLibrary read(const Path& file);
};

} // namespace npc
