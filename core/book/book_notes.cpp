#include "core/book/book_folder.hpp"
#include "core/export/json_text.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/checked_json.hpp"
#include "core/support/translation.hpp"

#include <fstream>

namespace npc {

std::optional<BookNotes> BookNotes::read(const Path& file) {
    try {
        const nlohmann::json record = nlohmann::json::parse(std::ifstream(file));
        BookNotes notes{pathFromUtf8(record.at("folder").get<std::string>()),
                        record.at("pages"),
                        record.at("last_page"),
                        {}};
        for (const nlohmann::json& one : record.at("former_names")) {
            notes.formerNames[static_cast<ClassId>(schema::within(one.at("id"), 1, classIdCount - 1))] =
                one.at("names");
        }
        if (const auto reading = record.find("reading"); reading != record.end()) {
            notes.reading = {reading->at("array"), reading->at("axes"),
                             reading->at("alpha_as_band") ? ReadingChoices::Alpha::Always
                                                          : ReadingChoices::Alpha::Never,
                             reading->at("gains")};
        }
        if (!notes.reading.axes.empty() &&
            !std::ranges::is_permutation(notes.reading.axes, std::string_view("yxb"))) {
            return std::nullopt;
        }
        return notes;
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

void BookNotes::write(const Path& file) const {
    Json former = Json::array();
    for (const auto& [id, names] : formerNames) {
        former.push_back({{"id", id}, {"names", names}});
    }
    createFolder(file.parent_path());
    writeFileAtomically(file,
                        jsonText({{"schema", jsonSchema},
                                  {"folder", toUtf8(folder)},
                                  {"pages", pages},
                                  {"last_page", lastPage},
                                  {"former_names", former},
                                  {"reading",
                                   {{"array", reading.array},
                                    {"axes", reading.axes},
                                    {"alpha_as_band", reading.alphaAsBand == ReadingChoices::Alpha::Always},
                                    {"gains", reading.gains}}}}));
}

} // namespace npc
