#include "core/labels/class_json.hpp"

#include "core/support/limits.hpp"

#include <nlohmann/json.hpp>

namespace npc {

using nlohmann::json;

std::string classesToText(const ClassList& classes) {
    json list = json::array();
    for (const LabelClass& one : classes) {
        list.push_back({{"id", one.id}, {"name", one.name}, {"color", colourText(one.colour)}});
    }
    return list.dump(-1, ' ', true, json::error_handler_t::replace);
}

ClassList classesFromText(const std::string& text) {
    ClassList classes;
    try {
        for (const json& entry : json::parse(text)) {
            const int id = entry.at("id");
            const auto colour = parseColour(entry.at("color").get<std::string>());
            if (id >= 1 && id < classIdCount && colour && classes.size() < limits::classes) {
                classes.set({static_cast<ClassId>(id), entry.at("name"), *colour});
            }
        }
    } catch (const json::exception&) {
        return {};
    }
    return classes;
}

} // namespace npc
