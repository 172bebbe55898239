#pragma once

#include "core/pipeline/pipeline.hpp"
#include "core/project/project.hpp"
#include "core/support/once.hpp"

namespace npc {

/// The segmentation of a page as it was when the user marked it as checked.
class CheckedResult final : public RuleSource {
public:
    /// The file is read when the result is first needed. `mapping` takes its classes to the book's, of which
    /// it has pixels of `used`. `learnt` are those of the book's rule.
    CheckedResult(Path file, const ClassMapping& mapping, std::vector<ClassId> used,
                  std::vector<ClassId> learnt)
        : file_(std::move(file)), mapping_(mapping), used_(std::move(used)), learnt_(std::move(learnt)) {}
    /// Segments the whole page, and keeps that in `file` with the sums of the photographs. Returns the
    /// classes that it found.
    static ClassList keep(Pipeline& pipeline, const Path& file, const Job& job);

    Applied ruleFor(const PageSource& page, const Job& job) const override;
    int bandFor(const PageSource& page, const Job& job) const override;
    const Look* lookFor(const PageSource& /*page*/, const Job& /*job*/) const override { return nullptr; }
    std::optional<HeldOut> forestScore(const Job& /*job*/) const override { return std::nullopt; }
    std::vector<ClassId> classes() const override;
    std::string origin() const override;

    const Path& file() const { return file_; }
    const std::vector<ClassId>& usedClasses() const { return used_; }
    /// Changes with the checked pixels and their classes.
    std::string stamp() const;

private:
    const Project& project() const;

    Path file_;
    ClassMapping mapping_;
    std::vector<ClassId> used_;
    std::vector<ClassId> learnt_;
    Once<Project> project_;
};

} // namespace npc
