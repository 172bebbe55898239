#pragma once

#include "core/support/text.hpp"

#include <stdexcept>
#include <string>

namespace npc {

/// A problem with the user's input or output. The message is written for the user.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An Error that reads "file: cause".
class FileError : public Error {
public:
    FileError(const Path& file, const std::string& cause)
        : Error(toUtf8(file) + ": " + cause), causeStart_(toUtf8(file).size() + 2) {}

    std::string cause() const { return what() + causeStart_; }

private:
    std::size_t causeStart_;
};

/// A file that a newer release wrote. It is not damaged, and must be left as it is.
class NewerFormat : public FileError {
public:
    using FileError::FileError;
};

/// What to tell the user of any exception. A library's own words are of no use to them, and are kept for a
/// report.
std::string messageOf(const std::exception& error);

} // namespace npc
