#pragma once

#include "core/support/text.hpp"

#include <span>
#include <vector>

// What the names of a book's files and folders say. A word is as wordsOf gives it.
namespace npc {

using Words = std::vector<std::string>;

/// In Unicode's composed form (NFC). A name that is not UTF-8 is read as Latin-1.
std::string normalizedName(const std::string& name);
/// The normalized name without the extension.
std::string nameOfFile(const Path& file);
std::string joinWords(std::span<const std::string> words);

/// "12r", "f12v", "12rbis".
bool isNumberedFolio(const std::string& word);
/// "Ir", "iiv".
bool isRomanFolio(const std::string& word);
/// Whether the word tells one leaf, or one view of it, from another: "bis", "1L", "cover", "12v".
bool isLeafWord(const std::string& word);
/// Whether the name says that it is a page: by a folio, a part of the binding, or "page 3".
bool namesPage(const std::string& name);

/// Whether the name says which band it is: by a wavelength with its unit, a kind of light, or "band 3".
bool namesBand(const std::string& name);
/// ENVI, NumPy, HDF5 or MATLAB.
bool isCubeFile(const Path& file);

/// For a word such as "master", "web" or "jpg", which names one of several copies of a photograph: a rank,
/// lower for the better copy.
std::optional<int> copyRankOf(const std::string& word);

/// Why a word says that its file is not a photograph of a page, as "labels" and "dark" do. Otherwise null.
const char* reasonInWord(const std::string& word);
/// Whether the batch writes a file of this name for a page. Labels do not count, as they are inputs too.
bool isResultFile(const Path& file);

/// The indices of `names` in the order of a book: the front of the binding, Roman flyleaves, the other pages
/// in natural order, and the back of the binding.
std::vector<std::size_t> bookOrderOf(const std::vector<std::string>& names);

} // namespace npc
