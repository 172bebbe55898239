#pragma once

#include "core/book/batch.hpp"
#include "core/book/batch_record.hpp"

namespace npc {

/// What gets one folder of results: a page of the book, or a folder, an image or a project that was given.
struct BatchItem {
    std::string name; ///< Of that folder.
    Path input;
    std::optional<int> page; ///< Its place in the book.
    bool chosen = true;
};

/// The items of a run, in the order that every shard works out alike.
class BatchItems {
public:
    explicit BatchItems(const BatchRequest& request);

    const std::vector<BatchItem>& all() const { return items_; }
    BatchStamp stampOf(const BatchItem& item) const;
    /// At least one entry.
    std::vector<FolderPage> pagesOf(const BatchItem& item, const Job& job) const;
    /// The files of the books among the inputs that are in no page.
    const std::vector<LeftOutFile>& leftOut() const { return leftOut_; }

private:
    const BatchRequest& request_;
    std::vector<BatchItem> items_;
    /// Of the given folders that hold a photograph for each page.
    std::map<Path, std::shared_ptr<const BookFolder>> books_;
    std::vector<LeftOutFile> leftOut_;
    std::string settingsStamp_;
    std::string ruleStamp_;
};

} // namespace npc
