#include "core/book/page_review.hpp"

#include "core/cache/band_loading.hpp"
#include "core/formats/file_format.hpp"
#include "core/support/error.hpp"

namespace npc {

PageReview PageReview::of(const Book& book, int page, const Job& job, bool evenIfLarge) {
    try {
        const PageWork work = book.folder()->read(page, job.silent());
        Pipeline pipeline = book.pipelineOf(work, page, job);
        PageReview review;
        if (pipeline.canSegment() && !book.isPainted(page) && !book.checkedResultOf(page) &&
            (evenIfLarge || fitsInMemory(pipeline.page().source.bands))) {
            const Doubt doubt = pipeline.doubt();
            review.doubt = doubt.share;
            review.isBlank = doubt.isBlank;
            review.inspection = pipeline.inspection(Thoroughness::Quick).without(work.project.dismissed);
        }
        review.leftOut = picturesSkippedIn(pipeline.page().source);
        // That a page is synthetic is no fault of it.
        review.warnings =
            pipeline.page().source.isSynthetic() ? std::vector<std::string>() : pipeline.warnings();
        return review;
    } catch (const Error& error) {
        return {.error = error.what()};
    }
}

PageState PageReview::stateIn(const Book& book, int page) const {
    return !error.empty()               ? PageState::Failed
           : book.checkedResultOf(page) ? PageState::Checked
           : book.isPainted(page)       ? PageState::Painted
           : !doubt || !book.rule()     ? PageState::Waiting
           : inspection.isInDoubt()     ? PageState::InDoubt
                                        : PageState::Segmented;
}

std::vector<LeftOutFile> picturesSkippedIn(const PageSource& page) {
    std::vector<LeftOutFile> files;
    const std::vector<Path> used = page.files();
    for (const SkippedFile& skipped : page.skipped) {
        if (hasImageExtension(skipped.file) && !toUtf8(skipped.file.filename()).starts_with('.') &&
            labelsAmong({skipped.file}, "").empty() && std::ranges::count(used, skipped.file) == 0) {
            files.push_back({skipped.file, skipped.reason});
        }
    }
    return files;
}

std::optional<int> leastSurePage(const Book& book, const std::map<int, PageReview>& reviews) {
    const auto need = [](const PageReview& review) {
        return std::pair(review.inspection.weight(), review.doubt);
    };
    std::optional<int> least;
    for (const auto& [page, review] : reviews) {
        const PageState state = review.stateIn(book, page);
        if ((state == PageState::Segmented || state == PageState::InDoubt) &&
            (!review.isBlank || state == PageState::InDoubt) &&
            (!least || need(review) > need(reviews.at(*least)))) {
            least = page;
        }
    }
    return least;
}

} // namespace npc
