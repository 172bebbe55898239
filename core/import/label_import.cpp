#include "core/import/label_import.hpp"

#include "core/formats/image_file.hpp"
#include "core/labels/class_json.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

LabelCensus censusOf(const Path& file, const LabelTarget& target, bool unrotated, const Job& job,
                     bool mayHoldIds = true) {
    const std::vector<ImagePlanePtr> planes = describeImageFile(file);
    if (planes.size() > 1) {
        throw FileError(
            file, formatted("it holds {} pages or layers; labels must be one flat image", planes.size()));
    }
    ImagePlane plane = *planes.front();
    if (unrotated) {
        plane.orientation = target.orientation;
    }
    if (plane.size() != target.size) {
        const std::string sizes = formatted("its size is {}, but that of the page is {}",
                                            sizeText(plane.size()), sizeText(target.size));
        if (target.orientation.uprightSize(plane.storedSize) == target.size && target.orientation.transpose) {
            throw UnrotatedLabels(
                file,
                formatted("{}. It fits only the unrotated image: the bands carry an orientation tag that the "
                          "labels were drawn without. Use --labels-unrotated to turn them with the bands",
                          sizes));
        }
        throw FileError(file, formatted("{}; labels must have the size of the bands", sizes));
    }
    return {std::move(plane), job, mayHoldIds};
}

LabelClass classOfMask(const MaskFile& mask, ClassId id, const ImagePlane& plane) {
    const ClassList own = classesFromText(plane.classesJson);
    LabelClass labelClass =
        own.size() == 1 ? own[0] : LabelClass{id, toUtf8(mask.file.stem()), defaultClass(id).colour};
    labelClass.id = id;
    labelClass.name = mask.name.empty() ? labelClass.name : mask.name;
    return labelClass;
}

/// Ids stand for themselves, and a colour for the page's class of that colour.
LabelMap retouchesIn(LabelImage image, const ClassList& classes) {
    for (LabelValue& value : image.values) {
        if (value.target != noClass && value.text.starts_with('#')) {
            const LabelClass* same = classes.findByColour(value.swatch);
            if (same == nullptr) {
                throw FileError(image.file,
                                formatted("no class of the labels has its colour {}", value.text));
            }
            value.target = same->id;
        }
    }
    return image.labelling().labels;
}

} // namespace

std::vector<Path> LabelRequest::files() const {
    std::vector<Path> paths;
    if (!indexImage.empty()) {
        paths.push_back(indexImage);
    }
    if (!retouches.empty()) {
        paths.push_back(retouches);
    }
    for (const MaskFile& mask : masks) {
        paths.push_back(mask.file);
    }
    return paths;
}

std::vector<LabelImage> readLabelImages(const LabelRequest& request, const LabelTarget& target,
                                        const Job& job) {
    if (!request.indexImage.empty()) {
        return {interpretAsLabels(censusOf(request.indexImage, target, request.unrotated, job), job.silent(),
                                  request.meaning)};
    }
    if (request.masks.size() > limits::classes) {
        throw Error(
            formatted("there are {} masks; the limit is {} classes", request.masks.size(), limits::classes));
    }
    std::vector<LabelImage> images(request.masks.size());
    parallelFor(static_cast<int>(images.size()), job, [&](int i) {
        const LabelCensus census =
            censusOf(request.masks[i].file, target, request.unrotated, job.silent(), false);
        const LabelClass labelClass =
            classOfMask(request.masks[i], static_cast<ClassId>(i + 1), census.plane());
        images[i] = interpretAsMask(census, labelClass, request.invertMasks, job.silent());
    });
    return images;
}

ImportedLabels combineLabelImages(const std::vector<LabelImage>& images) {
    ImportedLabels result{{{}, LabelMap(images.at(0).codes.size())}, {}};
    for (const LabelImage& image : images) {
        const Labelling layer = image.labelling();
        for (const LabelClass& one : layer.classes) {
            result.labelling.classes.set(one);
        }
        result.warnings.insert(result.warnings.end(), image.warnings.begin(), image.warnings.end());
        result.warnings.insert(result.warnings.end(), image.hints.begin(), image.hints.end());
        if (const std::int64_t covered = result.labelling.labels.overlay(layer.labels); covered > 0) {
            result.warnings.push_back(
                formatted("{}: {} pixels overlap an earlier mask, and go to this later one",
                          toUtf8(image.file), covered));
        }
    }
    return result;
}

ImportedLabels importLabels(const LabelRequest& request, const LabelTarget& target, const Job& job) {
    ImportedLabels result = combineLabelImages(readLabelImages(request, target, job));
    applyNames(result.labelling.classes, request.names);
    return result;
}

ImportedLabels importOver(Labelling page, const LabelRequest& request, const LabelTarget& target,
                          const Job& job) {
    ImportedLabels result = request.empty() ? ImportedLabels{page, {}} : importLabels(request, target, job);
    Labelling& labelling = result.labelling;
    labelling.retouches = std::move(page.retouches);
    if (!request.retouches.empty()) {
        const LabelImage image = interpretAsLabels(
            censusOf(request.retouches, target, request.unrotated, job.silent()), job.silent());
        labelling.retouches = retouchesIn(image, labelling.classes);
        std::ranges::copy(image.warnings, std::back_inserter(result.warnings));
    }
    for (const ClassId id : labelling.retouches.classes()) {
        if (labelling.classes.find(id) == nullptr) {
            labelling.classes.set(page.classes.get(id));
            result.warnings.push_back(
                formatted("the retouches have a class {}, which the labels have not", id));
        }
    }
    applyNames(labelling.classes, request.names);
    return result;
}

void applyNames(ClassList& classes, const std::map<ClassId, std::string>& names) {
    for (const auto& [id, name] : names) {
        classes.set({id, name, classes.get(id).colour});
    }
}

} // namespace npc
