#pragma once

#include "core/book/folder_pages.hpp"

namespace npc {

/// What a page's project had before the book put its own settings in their place. It goes back into the
/// project at each save, so that the page opens alone as it did before.
class OwnSettings {
public:
    /// The page as it was read from its project, and as the book joined it.
    OwnSettings(PageWork own, const PageWork& joined)
        : own_(std::move(own)), joinedPage_(joined.page), joinedDetails_(joined.project.details) {}

    /// `edited` is of the bands of `page`. The result has its work, and the page's own method, view and
    /// derived bands.
    Project restoredIn(Project edited, const PageSource& page) const;

private:
    PageWork own_;
    PageSource joinedPage_;
    ObjectDetails joinedDetails_;
};

} // namespace npc
