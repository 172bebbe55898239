#pragma once

#include "core/book/folder_pages.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/view/view_state.hpp"

namespace npc {

/// The pipeline of another page of a codex, with the classes, method, flats and derived bands of the
/// `labelled` one. A page with labels of its own learns from those, and any other takes the labelled page's
/// rule. Throws if it lacks a band that is needed.
Pipeline carryOver(Pipeline& labelled, PageWork other, const Job& job);

/// `page` with the flats of the `labelled` one, and with its derived bands in place of its own.
PageSource preparedAs(const PageSource& labelled, PageSource page, std::vector<std::string>& warnings);

/// The band of `page` that stands for that of the `labelled` one at `index`.
std::optional<int> findCarried(const PageSource& labelled, int index, const PageSource& page);
/// The same, or an error.
int carriedBand(const PageSource& labelled, int index, const PageSource& page);
/// The same by name; empty where there is none.
std::string carriedName(const PageSource& labelled, const std::string& name, const PageSource& page);

/// `view` of the labelled page, with its bands under the names that they have on `page`.
ViewState carriedView(ViewState view, const PageSource& labelled, const PageSource& page);

} // namespace npc
