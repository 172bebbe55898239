#pragma once

#include "app/cli/command.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/project/migration.hpp"

namespace npc::cli {

/// Those of the method's scores, with the corrections and the derived bands.
Options scoreOptions();
Options segmentOptions();

/// INPUT and LABELS of a call, opened: images or a project, which is never written to.
struct CallInput {
    enum class Need {
        Bands,      ///< Labels may be absent.
        Everything, ///< A missing band or a lost stroke is an error.
        Comparison, ///< The same, but a page with a later capture needs no labels.
        Page,       ///< The same, but labels are never needed.
        Labels      ///< Missing bands and damage are only warned of.
    };

    Page page; ///< No pixel of a band has been read yet.
    /// The method and the details, as a project holds them, whether or not INPUT was one.
    Project project;
    std::vector<std::string> warnings; ///< Besides the page's own.
    std::string labelOrigin;           ///< The files that the labels came from, for messages.
    std::vector<Path> inputFiles;      ///< All that an output must not replace.

    /// Throws UsageError for an option that is wrong whatever the page, before any file is read.
    CallInput(const Arguments& arguments, Need need);

    /// Aligns and adds the other captures that the call names. It is part of prepare().
    void addCaptures();
    /// Applies the call's settings, corrections and derived bands, to the page and to the project.
    void prepare();
    /// Prepares, and gives the pipeline, which prints its warnings and progress. `uses` is what the call
    /// takes from the project's view.
    Pipeline pipeline(ViewUse uses = ViewUse::Nothing);

    /// The --output, checked before the work so that a wrong one costs no time.
    Path output() const;

private:
    void openProject(const Path& file);
    void readBands();
    void addAngleBands();
    void addLaterCapture();
    bool needsAll() const {
        return need_ == Need::Everything || need_ == Need::Comparison || need_ == Need::Page;
    }
    bool needsLabels() const;

    Arguments arguments_;
    Need need_;
    std::optional<int> projectVersion_;
};

/// From "X,Y", which was given with `flag`.
cv::Point pointOnPage(const std::string& flag, const std::string& text, cv::Size page);

/// Throws UsageError where `check` refuses the --output.
void requireOutputName(const Arguments& arguments, const std::function<void(const Path&)>& check);

} // namespace npc::cli
