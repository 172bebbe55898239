#pragma once

#include "core/support/error.hpp"

#include <memory>
#include <optional>
#include <vector>

namespace npc {

/// What the user may decide where files leave it open.
struct ReadingChoices {
    enum class Alpha { Never, WhereItIsData, Always };

    std::string array{}; ///< Which of a file's arrays is the cube.
    std::string axes{};  ///< The letters y, x and b (bands) in the order of that array's indices.
    Alpha alphaAsBand = Alpha::Never;
    bool gains = false;              ///< An ENVI header's gains and offsets are applied.
    bool onePage = false;            ///< All captures in a folder are of one page.
    std::vector<std::string> take{}; ///< Files or bands that are taken although they would be left out.
    std::optional<int> plane{};      ///< A project's: the reading that has the plane of this number.
    bool onlyThatPlane = false;      ///< The other planes of the file are other pages.

    bool operator==(const ReadingChoices&) const = default;
};

/// A file that could be read in several ways, none of them clearly the right one.
class DoubtfulReading : public FileError {
public:
    struct Way {
        std::string text;
        ReadingChoices choices;
    };

    DoubtfulReading(const Path& file, const std::string& cause, std::vector<Way> ways)
        : FileError(file, cause), ways_(std::make_shared<const std::vector<Way>>(std::move(ways))) {}
    const std::vector<Way>& ways() const { return *ways_; }

private:
    std::shared_ptr<const std::vector<Way>> ways_;
};

} // namespace npc
