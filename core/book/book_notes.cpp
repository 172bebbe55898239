#include "core/book/book_notes.hpp"

#include "core/export/json_text.hpp"
#include "core/support/checked_json.hpp"
#include "core/support/translation.hpp"

#include <fstream>
#include <sstream>

namespace npc {
namespace {

constexpr std::array statusNames{"included", "excluded", "missing"};

ClassId readClassId(const nlohmann::json& value) {
    return static_cast<ClassId>(schema::within(value, 1, classIdCount - 1));
}

/// A record from a stranger must not lead us out of the book's folder.
Path readPathInBook(const nlohmann::json& record) {
    Path path = schema::readPath(record).make_preferred();
    if (path.has_root_path() || std::ranges::count(path, Path("..")) > 0) {
        throw Error("a path leaves the book");
    }
    return path;
}

BookPage readBookPage(const nlohmann::json& record) {
    BookPage page{record.at("id"),
                  record.at("name"),
                  {},
                  schema::nullOrWithin(record.at("plane"), 0, INT_MAX),
                  readPathInBook(record.at("labels")),
                  schema::named<BookPage::Status>(record.at("status"), statusNames)};
    page.id = record.contains("id_bytes") ? toUtf8(schema::readPath(record.at("id_bytes"))) : page.id;
    std::ranges::transform(schema::listOfAtMost(record.at("inputs"), 1 << 16),
                           std::back_inserter(page.inputs), readPathInBook);
    if (page.id.empty() || page.name.empty() ||
        readPathInBook(schema::pathRecord(pathFromUtf8(page.id))).has_parent_path() ||
        std::ranges::count(page.inputs, Path()) > 0) {
        throw Error("a page is not valid");
    }
    return page;
}

Json recordOfPage(const BookPage& page) {
    Json inputs = Json::array();
    std::ranges::transform(page.inputs, std::back_inserter(inputs), schema::pathRecord);
    Json record{{"id", page.id},
                {"name", page.name},
                {"inputs", inputs},
                {"plane", orNull(page.plane)},
                {"labels", schema::pathRecord(page.labels)},
                {"status", statusNames.at(static_cast<std::size_t>(page.status))}};
    if (const nlohmann::json id = schema::pathRecord(pathFromUtf8(page.id)); !id.is_string()) {
        record["id_bytes"] = id;
    }
    return record;
}

void readVersion2(const nlohmann::json& record, BookNotes& notes) {
    std::ranges::transform(record.at("former_folders"), std::back_inserter(notes.formerFolders),
                           schema::readPath);
    std::set<std::string> ids;
    for (const nlohmann::json& page : schema::listOfAtMost(record.at("page_list"), 1 << 20)) {
        if (!ids.insert(notes.list.pages.emplace_back(readBookPage(page)).id).second) {
            throw Error("two pages have one id");
        }
    }
    for (const nlohmann::json& left : record.at("left_out")) {
        notes.list.leftOut.push_back(
            {readPathInBook(left.at("file")), left.at("reason"), left.at("picture")});
    }
    for (const nlohmann::json& one : record.at("classes")) {
        notes.classes.set({readClassId(one.at("id")), one.at("name"),
                           parseColour(one.at("colour").get<std::string>()).value()});
    }
    std::ranges::transform(record.at("used_class_ids"), std::inserter(notes.usedIds, notes.usedIds.end()),
                           readClassId);
    for (const nlohmann::json& sample : record.at("samples")) {
        notes.samples[readPathInBook(sample.at("file"))] = sample.at("sum");
    }
}

std::string contentOf(const Path& file) {
    std::error_code ignored;
    std::ostringstream content;
    if (std::filesystem::is_regular_file(file, ignored)) {
        content << std::ifstream(file, std::ios::binary).rdbuf();
    }
    return content.str();
}

std::optional<BookNotes> parseUnlessDamaged(const std::string& text, const Path& file) {
    try {
        return BookNotes::parse(text, file);
    } catch (const NewerFormat&) {
        throw;
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

} // namespace

BookNotes BookNotes::parse(const std::string& text, const Path& file) {
    const nlohmann::json record = nlohmann::json::parse(text);
    const int version = schema::within(record.value("version", nlohmann::json(1)), 1, INT_MAX);
    if (version > formatVersion) {
        throw NewerFormat(file,
                          formatted("it was saved by a newer NPC Studio, in format version {}; this one "
                                    "reads up to version {}. Open the book with the newer program",
                                    version, formatVersion));
    }
    BookNotes notes{schema::readPath(record.at("folder")).make_preferred(),
                    record.at("pages"),
                    record.at("last_page"),
                    {}};
    for (const nlohmann::json& one : record.at("former_names")) {
        notes.formerNames[readClassId(one.at("id"))] = one.at("names");
    }
    if (const auto reading = record.find("reading"); reading != record.end()) {
        notes.reading = {reading->at("array"), reading->at("axes"),
                         reading->at("alpha_as_band") ? ReadingChoices::Alpha::Always
                                                      : ReadingChoices::Alpha::Never,
                         reading->at("gains")};
    }
    if (!notes.reading.axes.empty() &&
        !std::ranges::is_permutation(notes.reading.axes, std::string_view("yxb"))) {
        throw Error("the axes are not valid");
    }
    if (version > 1) {
        readVersion2(record, notes);
    }
    return notes;
}

std::string BookNotes::text() const {
    Json record{{"schema", jsonSchema},
                {"version", formatVersion},
                {"folder", schema::pathRecord(folder)},
                {"pages", pages},
                {"last_page", lastPage},
                {"reading",
                 {{"array", reading.array},
                  {"axes", reading.axes},
                  {"alpha_as_band", reading.alphaAsBand == ReadingChoices::Alpha::Always},
                  {"gains", reading.gains}}},
                {"used_class_ids", usedIds}};
    for (const char* name :
         {"former_folders", "former_names", "classes", "samples", "page_list", "left_out"}) {
        record[name] = Json::array();
    }
    std::ranges::transform(formerFolders, std::back_inserter(record["former_folders"]), schema::pathRecord);
    for (const auto& [id, names] : formerNames) {
        record["former_names"].push_back({{"id", id}, {"names", names}});
    }
    for (const LabelClass& one : classes) {
        record["classes"].push_back({{"id", one.id}, {"name", one.name}, {"colour", colourText(one.colour)}});
    }
    for (const auto& [file, sum] : samples) {
        record["samples"].push_back({{"file", schema::pathRecord(file)}, {"sum", sum}});
    }
    std::ranges::transform(list.pages, std::back_inserter(record["page_list"]), recordOfPage);
    for (const LeftOutFile& left : list.leftOut) {
        record["left_out"].push_back(
            {{"file", schema::pathRecord(left.file)}, {"reason", left.reason}, {"picture", left.isPicture}});
    }
    return jsonText(record);
}

StoredNotes StoredNotes::read(const Path& file) {
    StoredNotes stored{{}, contentOf(file), ""};
    stored.notes = parseUnlessDamaged(stored.text, file);
    if (stored.notes) {
        return stored;
    }
    stored.notes = parseUnlessDamaged(contentOf(backupOf(file)), backupOf(file));
    std::error_code ignored;
    const bool exists = std::filesystem::exists(file, ignored);
    if (stored.notes || exists) {
        stored.damage =
            formatted("{} is {}. {}", toUtf8(file), exists ? translated("damaged") : translated("missing"),
                      stored.notes ? translated("Its backup is used instead")
                                   : translated("The list of pages and the names of the classes were "
                                                "rebuilt from the pages' projects. Check both"));
    }
    return stored;
}

} // namespace npc
