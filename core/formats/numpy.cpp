#include "core/formats/array_files.hpp"
#include "core/formats/cube_choice.hpp"
#include "core/formats/file_format.hpp"
#include "core/support/bytes.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <charconv>

namespace npc {
namespace {

/// The text of one value in the header, which is a Python dictionary: a string, a tuple or a word.
std::string_view numpyValue(std::string_view header, const std::string& key) {
    const std::size_t name = std::min(header.find("'" + key + "'"), header.find('"' + key + '"'));
    const std::size_t start =
        header.find_first_not_of(": \t\r\n", name == std::string_view::npos ? name : name + key.size() + 2);
    if (start == std::string_view::npos) {
        return {};
    }
    const char first = header[start];
    const bool enclosed = first == '(' || first == '\'' || first == '"';
    const std::string_view rest = header.substr(start + (enclosed ? 1 : 0));
    return rest.substr(0, enclosed ? rest.find(first == '(' ? ')' : first) : rest.find_first_of(",} "));
}

ArrayLayout numpyType(const Path& file, std::string_view type) {
    ArrayLayout layout{.bigEndian = type.starts_with('>')};
    type.remove_prefix(type.find_first_of("<>|=") == 0 ? 1 : 0);
    if (type.starts_with('O')) {
        throw FileError(
            file,
            translated("it holds pickled Python objects, which are never loaded; save an array of numbers"));
    }
    const int bytes = type.empty() ? 0 : parseInteger(type.substr(1)).value_or(0);
    if (type.find_first_of("uifb") != 0 || (bytes != 1 && bytes != 2 && bytes != 4 && bytes != 8) ||
        (type[0] == 'f' && bytes == 1)) {
        throw FileError(file, translated("its values are not plain real numbers"));
    }
    layout.kind = type[0] == 'f'   ? SampleFormat::Kind::Float
                  : type[0] == 'i' ? SampleFormat::Kind::Signed
                                   : SampleFormat::Kind::Unsigned;
    layout.sampleBytes = bytes;
    return layout;
}

} // namespace

std::vector<ImagePlane> listNumpyPlanes(const Path& file, const ReadingChoices& choices) {
    constexpr std::uint64_t longestHeader = 1 << 20;
    const File input(file, File::Mode::Read);
    std::string start(std::min(input.size(), longestHeader), '\0');
    input.read(0, start.data(), start.size());
    const std::size_t lengthBytes = integerAt(start, 6, 1) == 1 ? 2 : 4;
    const std::uint64_t end = 8 + lengthBytes + integerAt(start, 8, lengthBytes, false);
    if (end > start.size()) {
        refuseTruncated(file);
    }
    const std::string_view header = std::string_view(start).substr(0, end).substr(8 + lengthBytes);

    ArrayLayout layout = numpyType(file, numpyValue(header, "descr"));
    layout.offset = end;
    StoredArray array;
    for (const std::string& item : split(numpyValue(header, "shape"), ',')) {
        const std::string_view text = trimmed(item);
        if (!text.empty() &&
            std::from_chars(text.data(), text.data() + text.size(), array.shape.emplace_back()).ec !=
                std::errc()) {
            refuseUndecodable(file, translated("its shape is not valid"));
        }
    }
    // A batch of one, as learning programs save it.
    while (array.shape.size() > 3 && std::ranges::count(array.shape, 1) > 0) {
        array.shape.erase(std::ranges::find(array.shape, 1));
    }
    ChosenCube cube = chooseCube(file, {array}, choices);
    cube.layOut(layout, array.shape, numpyValue(header, "fortran_order") == "True");
    if (layout.endOf(cube.plane.storedSize, cube.plane.channels.size()) > input.size()) {
        refuseTruncated(file);
    }
    cube.plane.stored = layout.format();
    readAsArray(cube.plane, layout);
    return {cube.plane};
}

} // namespace npc
