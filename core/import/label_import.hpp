#pragma once

#include "core/import/label_image.hpp"
#include "core/page/page_source.hpp"
#include "core/support/error.hpp"

#include <map>

namespace npc {

struct MaskFile {
    std::string name; ///< Empty for the name in the file, or else the file's own.
    Path file;
};

/// Labels as the user asks for them: one index image, or one mask a class.
struct LabelRequest {
    Path indexImage;
    std::vector<MaskFile> masks;
    bool invertMasks = false;
    /// The labels were drawn on the bands as stored, and are to be turned as those are.
    bool unrotated = false;
    std::map<ClassId, std::string> names;
    Path retouches;
    LabelMeaning meaning;

    /// Whether it names no labels.
    bool empty() const { return indexImage.empty() && masks.empty(); }
    std::vector<Path> files() const;
};

/// Labels that would fit if the bands' orientation tag were ignored. LabelRequest::unrotated is the way on.
class UnrotatedLabels : public FileError {
public:
    using FileError::FileError;
};

/// What labels must fit.
struct LabelTarget {
    cv::Size size;
    Orientation orientation;

    static LabelTarget of(const PageSource& page) {
        return {page.size(), page.bands.front().plane->orientation};
    }
};

/// Reads each file of the request and proposes classes for its values.
std::vector<LabelImage> readLabelImages(const LabelRequest& request, const LabelTarget& target,
                                        const Job& job = {});

struct ImportedLabels {
    Labelling labelling;
    std::vector<std::string> warnings;
};

/// Lays the images over each other; where they overlap the later wins.
ImportedLabels combineLabelImages(const std::vector<LabelImage>& images);

/// Both steps, with the proposals taken as they are and the request's names applied.
ImportedLabels importLabels(const LabelRequest& request, const LabelTarget& target, const Job& job = {});

/// `page` with whatever the request replaces: its labels, its retouches, the names of its classes.
ImportedLabels importOver(Labelling page, const LabelRequest& request, const LabelTarget& target,
                          const Job& job = {});

/// Renames classes, adding those that are not listed.
void applyNames(ClassList& classes, const std::map<ClassId, std::string>& names);

} // namespace npc
