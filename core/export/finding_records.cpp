#include "core/export/finding_records.hpp"

#include "core/support/translation.hpp"

namespace npc {

Json findingRecords(const std::vector<Finding>& findings) {
    Json records = Json::array();
    for (const Finding& finding : findings) {
        const auto& box = finding.box;
        records.push_back({{"kind", finding.kindName()},
                           {"message", finding.message},
                           {"box", box ? Json{box->x, box->y, box->width, box->height} : Json()},
                           {"weight", finding.weight}});
    }
    return records;
}

Json inspectionRecord(const Inspection& inspection) {
    return {{"findings", findingRecords(inspection.findings)},
            {"dismissed", inspection.dismissed},
            {"unlisted", inspection.unlisted},
            {"checked_share", inspection.checkedShare}};
}

std::string placeText(const Finding& finding) {
    const auto& box = finding.box;
    return box ? formatted("{} × {} pixels from x {}, y {}", box->width, box->height, box->x, box->y)
               : translated("The whole page");
}

} // namespace npc
