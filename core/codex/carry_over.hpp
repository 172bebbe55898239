#pragma once

#include "core/codex/folder_pages.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/view/view_state.hpp"

namespace npc {

/// The pipeline of another page of a codex, with the classes, method, flats and derived bands of the
/// `labelled` one. A page with labels of its own learns from those, and any other takes the labelled page's
/// rule. Throws if it lacks a band that is needed.
Pipeline carryOver(Pipeline& labelled, PageAndLabels other, const Job& job);

/// `view` of the labelled page, with its bands under the names that they have on `page`.
ViewState carriedView(ViewState view, const PageSource& labelled, const PageSource& page);

} // namespace npc
