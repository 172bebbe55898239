#pragma once

#include "core/page/page_source.hpp"
#include "core/view/view_state.hpp"

// Finding the bands of one page on another.
namespace npc {

/// Whether it is one grey or bitonal photograph.
bool isGreyPage(const PageSource& page);
/// The band L of a page that is one colour photograph; otherwise empty.
std::optional<int> lumaBandOf(const PageSource& page);

/// `page` with the flats of the `labelled` one, and with its derived bands in place of its own.
PageSource preparedAs(const PageSource& labelled, PageSource page, std::vector<std::string>& warnings);

/// The band of `page` that stands for that of the `labelled` one at `index`. A grey photograph stands for
/// every band of a colour one.
std::optional<int> findCarried(const PageSource& labelled, int index, const PageSource& page);
/// The same, or an error.
int carriedBand(const PageSource& labelled, int index, const PageSource& page);
/// The same by name; empty where there is none.
std::string carriedName(const PageSource& labelled, const std::string& name, const PageSource& page);

/// `view` of the labelled page, with its bands under the names that they have on `page`.
ViewState carriedView(ViewState view, const PageSource& labelled, const PageSource& page);

} // namespace npc
