#include "app/cli/detail_options.hpp"

namespace npc::cli {

Options detailOptions() {
    Options options;
    for (const DetailField& field : detailFields) {
        options.push_back(
            {std::string("--") + field.key, "TEXT", std::string("The object's details: ") + field.key});
    }
    return options;
}

ObjectDetails detailsOf(const Arguments& arguments, ObjectDetails details) {
    for (const DetailField& field : detailFields) {
        details.*field.member = arguments.one(std::string("--") + field.key).value_or(details.*field.member);
    }
    return details;
}

} // namespace npc::cli
