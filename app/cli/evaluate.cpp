#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/evaluation.hpp"
#include "core/export/json_text.hpp"
#include "core/export/table.hpp"
#include "core/formats/image_file.hpp"
#include "core/import/label_import.hpp"
#include "core/import/label_merging.hpp"

#include <iostream>

namespace npc::cli {
namespace {

ImportedLabels readIds(const Path& file, cv::Size size, LabelRequest request) {
    request.indexImage = file;
    // A segmentation and a truth label most of the page, which is no cause for a hint.
    std::vector<LabelImage> images = readLabelImages(request, {size, {}});
    std::erase_if(images.front().hints,
                  [](const std::string& hint) { return hint.find("--unlabelled ") != std::string::npos; });
    return combineLabelImages(images);
}

int runEvaluate(const Arguments& arguments) {
    const Path segmentationFile = pathFromUtf8(arguments.one("SEGMENTATION").value());
    const Path truthFile = pathFromUtf8(arguments.one("--truth").value());
    const cv::Size size = describeImageFile(segmentationFile).front()->size();
    ImportedLabels segmentation = readIds(segmentationFile, size, {});
    ImportedLabels truth = readIds(truthFile, size, labelRequestOf(arguments));
    const bool truthByColour = std::ranges::all_of(truth.labelling.classes, isKnownByColour);
    if (truthByColour && !describeImageFile(segmentationFile).front()->exportKind.empty()) {
        truth.labelling = numberedByColour(truth.labelling, segmentation.labelling.classes);
    } else {
        segmentation.labelling = numberedByColour(segmentation.labelling, truth.labelling.classes);
    }
    if (truth.labelling.labels.labelledPixels() == 0) {
        throw FileError(truthFile, "nothing is labelled in it, so there is nothing to compare with");
    }
    std::vector<std::string> warnings = segmentation.warnings;
    std::ranges::copy(truth.warnings, std::back_inserter(warnings));

    Table table{{"Id", "Class", "Precision", "Recall", "F", "IoU"}, {}};
    Json classes = Json::array();
    for (const ClassAgreement& one : evaluate(segmentation.labelling.labels, truth.labelling.labels)) {
        const LabelClass* named = segmentation.labelling.classes.find(one.id);
        const std::string name = named != nullptr ? named->name : truth.labelling.classes.get(one.id).name;
        if (one.inTruth == 0) {
            warnings.push_back("the truth has no class " + std::to_string(one.id) +
                               "; classes are matched by id");
        }
        table.rows.push_back({static_cast<double>(one.id), name, one.precision(), one.recall(),
                              one.fMeasure(), one.intersectionOverUnion()});
        classes.push_back({{"id", one.id},
                           {"name", name},
                           {"precision", orNull(one.precision())},
                           {"recall", orNull(one.recall())},
                           {"f", orNull(one.fMeasure())},
                           {"iou", orNull(one.intersectionOverUnion())},
                           {"truth_pixels", one.inTruth},
                           {"segmented_pixels", one.inSegmentation}});
    }
    printWarnings(warnings);
    const Json document{{"schema", jsonSchema},
                        {"width", size.width},
                        {"height", size.height},
                        {"classes", classes},
                        {"warnings", warnings}};
    std::cout << (arguments.has("--json") ? jsonText(document) : plainText(table));
    return done;
}

} // namespace

Command evaluateCommand() {
    return {"evaluate",
            "Compare a segmentation with the truth: precision, recall, F and IoU for each class",
            Options{{"SEGMENTATION", "FILE", "An image of class ids", Option::Count::One},
                    {"--truth", "FILE", "An image of the true class ids; where it is 0, nothing is counted",
                     Option::Count::One},
                    {"--json", "", "Print JSON"}} +
                labelMeaningOptions(),
            {"npc evaluate segmentation.png --truth sample/truth.png"},
            runEvaluate};
}

} // namespace npc::cli
