#pragma once

#include "app/cli/command.hpp"
#include "core/page/page.hpp"
#include "core/project/project.hpp"

namespace npc::cli {

/// INPUT and LABELS of a call, opened: images or a project, which is never written to. No pixel of
/// a band has been read yet.
struct OpenedPage {
    enum class Need {
        Bands,      ///< Labels may be absent.
        Everything, ///< A missing band or a lost stroke is an error.
        Labels      ///< Missing bands and damage are only warned of.
    };

    PageSource page;
    /// The labels, settings and details, as a project holds them, whether or not INPUT was one.
    Project project;
    std::vector<std::string> warnings; ///< Besides the page's own.
    std::string labelOrigin;           ///< The files that the labels came from, for messages.
    std::vector<Path> inputFiles;      ///< All that an output must not replace.

    std::vector<BandPtr> bands; ///< Null until a band's pixels are needed.

    OpenedPage(const Arguments& arguments, Need need);

    /// Applies the call's settings, corrections and derived bands, to the page and to the project.
    void prepare(const Arguments& arguments);
    std::vector<std::string> allWarnings() const;
    /// With the pixels of every band.
    LoadedPage loaded();
    BandPtr band(int index);

    /// The --output, checked before the work so that a wrong one costs no time.
    Path output(const Arguments& arguments) const;

private:
    void openProject(const Path& file, const Arguments& arguments, Need need);
};

/// Throws UsageError where `check` refuses the --output.
void requireOutputName(const Arguments& arguments, const std::function<void(const Path&)>& check);

} // namespace npc::cli
