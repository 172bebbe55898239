#pragma once

#include "core/formats/plain_array.hpp"
#include "core/formats/reading_choices.hpp"

namespace npc {

/// One numeric array in an HDF5, MATLAB or NumPy file.
struct StoredArray {
    std::string name;
    std::vector<std::uint64_t> shape; ///< In the order of its indices.
    std::vector<double> values{};     ///< Only of a short list, which may hold wavelengths.

    /// The length of a vector, a row or a column that is short enough to be that; otherwise 0.
    std::uint64_t listLength() const;
};

struct ChosenCube {
    std::size_t array = 0;
    // Which of the array's indices each is. One past the last, where there is no axis of bands.
    std::size_t y = 0;
    std::size_t x = 0;
    std::size_t band = 0;
    ImagePlane plane; ///< With its number, size, channels and warnings.

    /// Sets the strides of a layout whose samples are packed, with the last or the first index running
    /// fastest.
    void layOut(ArrayLayout& layout, std::vector<std::uint64_t> shape, bool firstIsFastest) const;
};

/// Which array is the cube, and which of its axes the bands. Throws DoubtfulReading rather than guess
/// blindly.
ChosenCube chooseCube(const Path& file, const std::vector<StoredArray>& arrays,
                      const ReadingChoices& choices);

/// Refuses a cube that claims more than any compression could have put into `storedBytes`.
void requirePlausibleSize(const Path& file, const ImagePlane& plane, std::uint64_t storedBytes);

} // namespace npc
