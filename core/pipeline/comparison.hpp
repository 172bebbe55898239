#pragma once

#include "core/change/change_map.hpp"
#include "core/change/score_changes.hpp"
#include "core/corrections/patch_matching.hpp"
#include "core/pipeline/pipeline.hpp"

namespace npc {

/// Reads images, a folder or a project, whose corrections then hold. `warnings` gets what is left out.
Page readLaterPage(const std::vector<Path>& inputs, std::vector<std::string>& warnings, const Job& job);

/// Aligns `later` with the page's region. Throws NoMatch rather than guess; `points` are then the way on.
LaterCapture alignLaterPage(Pipeline& pipeline, const Page& later, const std::vector<Match>& points,
                            const Job& job);

/// A page and its later capture, and where they differ.
struct Comparison {
    struct Bands {
        int onPage = 0;
        int inLater = 0;
        BandPair pair;
    };

    Page later;
    std::vector<Bands> bands; ///< Those that both captures have.
    ChangeMap map;
    std::vector<std::string> warnings; ///< On what was left out.
};

/// Throws where the pipeline has no later capture, or its files cannot be read.
std::shared_ptr<const Comparison> comparisonOf(Pipeline& pipeline);

/// The scores of the page's strokes in each of the comparison's bands. Empty without two painted classes.
std::vector<ScoreChange> scoreChangesOf(Pipeline& pipeline);

/// What the user has said of this change, or else an empty note for its place.
ChangeNote noteOn(const Change& change, const std::vector<ChangeNote>& notes);
/// `notes` with `note` in place of the one on that change.
std::vector<ChangeNote> withNote(std::vector<ChangeNote> notes, const ChangeNote& note);

} // namespace npc
