#include "core/export/finding_records.hpp"

namespace npc {

Json boxRecord(cv::Rect box) {
    return {box.x, box.y, box.width, box.height};
}

Json findingRecords(const std::vector<Finding>& findings) {
    Json records = Json::array();
    for (const Finding& finding : findings) {
        records.push_back({{"kind", finding.kindName()},
                           {"message", finding.message},
                           {"box", finding.box ? boxRecord(*finding.box) : Json()},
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

} // namespace npc
