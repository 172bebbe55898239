#pragma once

#include "core/book/book.hpp"
#include "core/export/json_text.hpp"

namespace npc {

struct PageToPublish {
    Pipeline pipeline;
    ViewState view;
    ObjectDetails details;
    std::string ruleStamp{}; ///< Where its rule comes from other pages.
};

struct PublishRequest {
    struct Source {
        std::string name;
        std::function<PageToPublish(const Job&)> open;
    };

    Path output;
    std::set<std::string> layers{}; ///< As WebLayer::isAmong() takes them.
    std::string baseUrl{};          ///< Where the folder will be served. Without it there is no manifest.
    /// The viewer's files by name. They are among the window's resources, which core cannot reach.
    std::map<std::string, std::string> viewer{};
    std::string title{}; ///< For lack of a shelfmark.
    std::vector<Source> pages{};
    std::vector<std::string> leftOut{}; ///< Of a book's files.

    void addBook(const Book& book);
};

struct PublishOutcome {
    int pages = 0;
    int written = 0;                     ///< Layers.
    int current = 0;                     ///< Layers that an earlier run had written.
    std::vector<std::string> failures{}; ///< One for each page that is missing.
    std::vector<std::string> warnings{};
};

/// Whether it is an http or https address that folders can be added to.
bool isBaseUrl(const std::string& text);

/// Writes a folder that a browser opens, going on after a bad page. Layers and pages of an earlier run that
/// are no longer wanted are deleted. Throws if no page could be published.
PublishOutcome publish(const PublishRequest& request, const Job& job);

} // namespace npc
