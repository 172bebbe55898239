#include "core/page/alignment_findings.hpp"

#include "core/support/translation.hpp"

#include <fmt/ranges.h>

namespace npc {

std::vector<Finding> findingsOfParts(const std::vector<Misalignment>& parts, const std::string& name,
                                     cv::Size page) {
    std::vector<Finding> findings;
    for (const auto& [box, shift] : parts) {
        const std::string fault =
            shift ? formatted("In {}, this part is still out of line by ({:+.0f}, {:+.0f}) pixels.", name,
                              shift->x, shift->y)
                  : formatted("In {}, this part does not match the page.", name);
        findings.push_back({FindingKind::OutOfLine,
                            fault + " " +
                                translated("It may have moved by itself. To follow it, make it the region of "
                                           "interest and align again."),
                            box, static_cast<double>(box.area()) / static_cast<double>(pixelCount(page))});
    }
    return findings;
}

Inspection alignmentFindings(std::span<const BandSource> bands) {
    std::vector<std::pair<Misalignment, std::vector<std::string>>> places;
    for (const BandSource& band : bands) {
        for (const Misalignment& part : band.misaligned) {
            const auto same = std::ranges::find_if(places, [&](const auto& known) {
                return 2.0 * (known.first.box & part.box).area() > (known.first.box | part.box).area();
            });
            (same != places.end() ? *same : places.emplace_back(part, std::vector<std::string>()))
                .second.push_back(band.name);
        }
    }
    Inspection inspection;
    for (const auto& [part, names] : places) {
        const std::string name =
            names.size() == 1 ? names[0] : formatted("{} and {} more", names[0], names.size() - 1);
        inspection.add({findingsOfParts({part}, name, bands.front().size())});
    }
    return inspection;
}

std::string misalignmentText(std::span<const BandSource> bands) {
    constexpr std::size_t most = 3;
    const std::vector<Finding> findings = alignmentFindings(bands).findings;
    std::vector<std::string> texts;
    for (const Finding& finding : std::span(findings).first(std::min(most, findings.size()))) {
        texts.push_back(placeText(finding) + ": " + finding.message);
    }
    if (findings.size() > most) {
        texts.push_back(formatted("The findings list {} more such parts.", findings.size() - most));
    }
    return fmt::format("{}", fmt::join(texts, " "));
}

} // namespace npc
