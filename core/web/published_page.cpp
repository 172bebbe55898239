#include "core/web/published_page.hpp"

#include "core/book/stamps.hpp"
#include "core/export/class_images.hpp"
#include "core/formats/credits.hpp"
#include "core/project/records.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "core/web/layer_folder.hpp"
#include "core/web/tile_pyramid.hpp"
#include "core/web/web_layers.hpp"

namespace npc {
namespace {

/// The bands do not depend on the strokes, so painting leaves them current.
struct LayerStamps {
    std::string ofCapture;
    std::string ofDerived;
    std::string ofResults;

    LayerStamps(const PageToPublish& page, const ImageMetadata& credits) {
        const Page& shown = page.pipeline.page();
        Project project;
        project.setPage(shown.source);
        project.labelling = shown.labelling;
        project.method = page.pipeline.method();
        project.view.levels = page.view.levels;
        project.view.removed = page.view.removed;
        schema::Records records = schema::recordsOf(project, "/", "");
        const Json bands = Json::parse(records["bands"]);
        ofCapture = programVersion() + stampOfFiles(shown.source.files()) + bands["bands"].dump() +
                    bands["warps"].dump() + Json::parse(records["settings"])["region"].dump() +
                    jsonText(credits);
        ofDerived = ofCapture + bands["derived"].dump() + records["classes"];
        ofResults = ofDerived + stampOfWork(project) + records["settings"] + records["view"] + page.ruleStamp;
    }
};

Json legendOf(const WebLayer& layer, const ClassList& classes) {
    Json legend = Json::array();
    for (const LabelClass& one : layer.kind == WebLayer::Kind::Classes ? classes : ClassList()) {
        legend.push_back({{"colour", colourText(one.colour)}, {"name", one.name}});
    }
    return legend;
}

/// The notes and the operator's name are the user's own, and are not published.
Json factsOf(const ObjectDetails& details, ImageMetadata credits) {
    Json facts = Json::array();
    for (const auto& [label, text] : {std::pair(translated("Institution"), details.institution),
                                      {translated("Shelfmark"), details.shelfmark},
                                      {translated("Folio"), details.folio},
                                      {translated("Photographs by"), credits[tag::creator]},
                                      {translated("Rights"), credits[tag::rights]},
                                      {translated("Identifier"), credits[tag::identifier]}}) {
        if (!text.empty()) {
            facts.push_back({{"label", label}, {"text", text}});
        }
    }
    return facts;
}

std::string creditLineOf(const ObjectDetails& details, ImageMetadata credits) {
    std::string line;
    for (const std::string& part : {details.institution, credits[tag::creator], credits[tag::rights]}) {
        line += part.empty() || line.empty() ? part : " · " + part;
    }
    return line;
}

std::vector<WebLayer> chosenLayers(const std::string& name, PageToPublish& page,
                                   const PublishRequest& request, PublishOutcome& outcome) {
    std::vector<WebLayer> layers =
        webLayersOf(page.pipeline.page(), page.pipeline.method(), page.view, page.pipeline.canSegment());
    for (const std::string& wanted : request.layers) {
        if (std::ranges::none_of(layers, [&](const WebLayer& layer) { return layer.isAmong({wanted}); })) {
            outcome.warnings.push_back(formatted("{}: it has no layer called {}", name, wanted));
        }
    }
    std::erase_if(layers, [&](const WebLayer& layer) { return !layer.isAmong(request.layers); });
    return layers;
}

} // namespace

Json publishPage(const std::string& name, PageToPublish page, const PublishRequest& request,
                 PublishOutcome& outcome, const Job& job) {
    Pipeline& pipeline = page.pipeline;
    const PageSource& source = pipeline.page().source;
    ImageMetadata credits = creditsOf(source);
    addCredits(credits, page.details);
    const LayerStamps stamps(page, credits);
    const TilePyramid pyramid{pipeline.region().size()};
    const std::vector<WebLayer> layers = chosenLayers(name, page, request, outcome);
    const std::string id = webNameOf(name);
    Json entries = Json::array();
    for (double done = 0; const WebLayer& layer : layers) {
        const Job part = job.part(done / static_cast<double>(layers.size()),
                                  (done + 1) / static_cast<double>(layers.size()));
        ++done;
        const bool isBand = layer.kind == WebLayer::Kind::Band;
        const std::string layerId = isBand ? "band-" + webNameOf(layer.bandKey) : layer.name;
        const std::string place = fmt::format("pages/page-{}/{}", id, layerId);
        const std::string stamp = sha256(layer.isResult()                                ? stamps.ofResults
                                         : isBand && source.bands[layer.band].derivation ? stamps.ofDerived
                                                                                         : stamps.ofCapture);
        const LayerFolder folder(request.output / place);
        std::optional<Json> entry = folder.entryIfCurrent(stamp);
        if (entry) {
            ++outcome.current;
        } else {
            std::optional<WebPicture> picture;
            try {
                picture = webPictureOf(layer, pipeline, page.view);
            } catch (const Error& error) {
                // A blank page has nothing to reveal or to clean, and is still worth showing.
                if (!layer.isResult() || dynamic_cast<const FileError*>(&error) != nullptr) {
                    throw;
                }
                outcome.warnings.push_back(
                    formatted("{}: no layer “{}”: {}", name, layer.title, error.what()));
                continue;
            }
            addCredits(picture->image.metadata, page.details);
            folder.begin();
            pyramid.write(request.output / place, picture->image, part);
            entry =
                Json{{"making", picture->image.metadata[tag::description]}, {"caution", picture->caution}};
            folder.finish(stamp, *entry);
            ++outcome.written;
        }
        const auto score =
            isBand && pipeline.canScore() ? pipeline.scores().analysis.scores[layer.band] : nullptr;
        entry->update({{"id", layerId},
                       {"folder", place},
                       {"title", layer.title},
                       {"group", layer.isResult() ? "results" : layer.kindName()},
                       {"wavelength", isBand ? plainNumber(source.bands[layer.band].wavelengthNm) : Json()},
                       {"npc", score ? orNull(score->npc) : Json()},
                       {"legend", legendOf(layer, pipeline.page().labelling.classes)}});
        entries.push_back(*entry);
    }
    if (entries.empty()) {
        throw Error(translated("it has none of the chosen layers"));
    }
    return {{"id", id},
            {"title", name},
            {"shelfmark", page.details.shelfmark},
            {"credit", creditLineOf(page.details, credits)},
            {"facts", factsOf(page.details, credits)},
            {"synthetic", source.isSynthetic()},
            {"width", pyramid.size.width},
            {"height", pyramid.size.height},
            {"levels", pyramid.topLevel() + 1},
            {"turn", 90 * page.view.quarterTurns},
            {"mirror", page.view.mirrored},
            {"layers", entries}};
}

} // namespace npc
