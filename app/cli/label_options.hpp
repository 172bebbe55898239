#pragma once

#include "app/cli/command.hpp"
#include "core/corrections/captures.hpp"
#include "core/import/label_import.hpp"

// The options that both programs take: INPUT and LABELS.
namespace npc::cli {

Options inputOptions(Option::Count count = Option::Count::AtLeastOne);
std::vector<Path> inputsOf(const Arguments& arguments);

std::vector<CaptureRequest> captureRequestsOf(const Arguments& arguments);

/// Those of the input options that also hold for the pages of a batch or a book.
Options readingOptions();
ReadingChoices readingChoicesOf(const Arguments& arguments);

Options labelMeaningOptions();
/// Those of --point.
std::vector<Match> matchingPointsOf(const Arguments& arguments);
Options laterOptions();

Options labelOptions();
LabelRequest labelRequestOf(const Arguments& arguments);

/// The painted class that the flag `key` names; noClass without the flag.
ClassId paintedClassOf(const Arguments& arguments, const char* key, const Labelling& labelling);

} // namespace npc::cli
