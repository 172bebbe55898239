#pragma once

#include "core/pipeline/pipeline.hpp"
#include "core/project/project.hpp"
#include "core/support/once.hpp"

namespace npc {

/// The segmentation of a page as it was when the user marked it as checked.
class CheckedResult final : public RuleSource {
public:
    /// The file is read when the result is first needed.
    CheckedResult(Path file, std::vector<ClassId> classes)
        : file_(std::move(file)), classes_(std::move(classes)) {}
    /// Segments the whole page, and keeps that in `file`.
    static void keep(Pipeline& pipeline, const Path& file, const Job& job);

    Applied ruleFor(const PageSource& page, const Job& job) const override;
    int bandFor(const PageSource& page, const Job& job) const override;
    std::optional<HeldOut> forestScore(const Job& /*job*/) const override { return std::nullopt; }
    std::vector<ClassId> classes() const override { return classes_; }
    std::string origin() const override;

    const Path& file() const { return file_; }

private:
    const Project& project() const;

    Path file_;
    std::vector<ClassId> classes_;
    Once<Project> project_;
};

} // namespace npc
