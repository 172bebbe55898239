#include "core/web/publication.hpp"

#include "core/book/checked_result.hpp"
#include "core/project/project_lock.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "core/web/iiif_manifest.hpp"
#include "core/web/layer_folder.hpp"
#include "core/web/published_page.hpp"

namespace npc {
namespace {

/// A script, since a page that is opened from the disk may not fetch JSON.
constexpr const char* publicationFile = "publication.js";

void claimFolder(const PublishRequest& request) {
    createFolder(request.output);
    if (std::filesystem::exists(request.output / publicationFile)) {
        return;
    }
    for (const char* name : {"index.html", "manifest.json", "viewer", "pages"}) {
        if (std::filesystem::exists(request.output / name)) {
            throw FileError(
                request.output / name,
                translated("NPC Studio did not publish it, and will not replace it; choose another folder"));
        }
    }
    writeFileAtomically(request.output / publicationFile, "");
}

std::vector<Path> foldersIn(const Path& folder) {
    std::error_code ignored;
    return {std::filesystem::directory_iterator(folder, ignored), {}};
}

/// A layer that the user has taken out must not stay on the server. The tiles of `spared` pages stay for the
/// next run.
void removeUnlisted(const Path& output, const Json& pages, const std::set<std::string>& spared) {
    std::set<Path> listed;
    for (const Json& page : pages) {
        std::ranges::for_each(page.at("layers"), [&](const Json& layer) {
            listed.insert(output / layer.at("folder").get<std::string>());
        });
    }
    for (const Path& page : foldersIn(output / "pages")) {
        for (const Path& layer :
             spared.contains(toUtf8(page.filename())) ? std::vector<Path>() : foldersIn(page)) {
            if (!listed.contains(layer)) {
                LayerFolder(layer).remove();
            }
        }
        if (std::filesystem::is_directory(page) && std::filesystem::is_empty(page)) {
            std::filesystem::remove(page);
        }
    }
}

void writeIiif(const PublishRequest& request, const Json& publication) {
    const std::string base = request.baseUrl + (request.baseUrl.ends_with('/') ? "" : "/");
    const auto keep = [&](const std::string& name, const Json& content) {
        if (request.baseUrl.empty()) {
            std::filesystem::remove(request.output / name);
        } else {
            writeFileAtomically(request.output / name, jsonText(content));
        }
    };
    for (const Json& page : publication.at("pages")) {
        for (const Json& layer : page.at("layers")) {
            const std::string folder = layer.at("folder");
            keep(folder + "/info.json", iiifImageService(base + folder, page));
        }
    }
    keep("manifest.json", iiifManifest(base, publication));
}

} // namespace

void PublishRequest::addBook(const Book& book) {
    const BookFolder& folder = *book.folder();
    if (const Path inside = recordedPath(output);
        std::ranges::mismatch(folder.folder(), inside).in1 == folder.folder().end()) {
        throw FileError(output, translated("it lies inside the book, where its tiles would be taken for "
                                           "pages; choose a folder beside it"));
    }
    title = folder.title();
    leftOut = describeLeftOut(folder.leftOut());
    const auto shared = std::make_shared<const Book>(book);
    for (int page = 0; page < std::ssize(folder.pages()); ++page) {
        pages.push_back({folder.pages()[page].name, [shared, page](const Job& job) {
                             const PageWork work = shared->folder()->read(page, job);
                             const Project joined = shared->joined(work).project;
                             const auto checked = shared->checkedResultOf(page);
                             return PageToPublish{shared->pipelineOf(work, page, job), joined.view,
                                                  joined.details,
                                                  checked          ? checked->stamp()
                                                  : shared->rule() ? shared->rule()->stamp()
                                                                   : ""};
                         }});
    }
}

bool isBaseUrl(const std::string& text) {
    const std::size_t start = text.starts_with("https://")  ? 8
                              : text.starts_with("http://") ? 7
                                                            : text.size();
    return start < text.size() && text[start] != '/' &&
           std::ranges::all_of(
               text,
               [](char c) {
                   return c > ' ' && c < 127 &&
                          std::string_view("\"#<>?\\^`{|}").find(c) == std::string_view::npos;
               });
}

PublishOutcome publish(const PublishRequest& request, const Job& job) {
    claimFolder(request);
    const auto lock = ProjectLock::waitFor(request.output / publicationFile, job);
    PublishOutcome outcome{.warnings = request.leftOut};
    Json pages = Json::array();
    std::set<std::string> failed;
    const auto count = static_cast<double>(request.pages.size());
    for (double done = 0; const auto& [name, open] : request.pages) {
        const Job part = job.part(done / count, (done + 1) / count);
        ++done;
        try {
            pages.push_back(publishPage(name, open(job.silent()), request, outcome, part));
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            outcome.failures.push_back(name + ": " + messageOf(error));
            failed.insert("page-" + webNameOf(name));
        }
    }
    if (pages.empty()) {
        throw Error(formatted("nothing was published. {}", outcome.failures.at(0)));
    }
    outcome.pages = static_cast<int>(pages.size());
    const std::string shelfmark = pages[0].at("shelfmark");
    const Json publication{{"title", shelfmark.empty() ? request.title : shelfmark},
                           {"program", std::string("NPC Studio ") + programVersion()},
                           {"manifest", !request.baseUrl.empty()},
                           {"pages", pages}};
    writeIiif(request, publication);
    createFolder(request.output / "viewer");
    for (const auto& [name, content] : request.viewer) {
        writeFileAtomically(request.output / name, content);
    }
    writeFileAtomically(
        request.output / publicationFile,
        "window.publication = " + publication.dump(-1, ' ', true, Json::error_handler_t::replace) + ";\n");
    removeUnlisted(request.output, pages, failed);
    return outcome;
}

} // namespace npc
