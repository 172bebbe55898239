#pragma once

#include "core/web/publication.hpp"

namespace npc {

/// Writes those of a page's layers that are stale, and returns its entry in the publication. It counts the
/// layers and adds its warnings in `outcome`.
Json publishPage(const std::string& name, PageToPublish page, const PublishRequest& request,
                 PublishOutcome& outcome, const Job& job);

} // namespace npc
