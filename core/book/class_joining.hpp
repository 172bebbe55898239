#pragma once

#include "core/book/book_notes.hpp"
#include "core/labels/labelling.hpp"
#include "core/page/method.hpp"

// Matching the classes of one page with those of a book.
namespace npc {

/// The classes that have strokes or retouches.
ClassList classesInUse(const Labelling& labelling);

enum class Unnamed {
    MatchById, ///< A class without a name, such as "Class 2", is the book's class of that id.
    MatchByName
};

/// Maps each of `theirs` to the class of `ours` that has or had its name. Adds those that `ours` lacks.
ClassMapping joinClasses(const ClassList& theirs, ClassList& ours, const FormerNames& formerNames,
                         Unnamed unnamed);

/// The labelling with `ours` for its classes, and with those of its own that `ours` lacks.
Labelling joinedLabelling(Labelling labelling, ClassList ours, const FormerNames& formerNames);

/// For a page that keeps its own classes: names the unnamed ones as in `labelled`, and takes a class that is
/// not painted here out of the method. Throws if the page then has no score.
void keepOwnClasses(Labelling& own, const ClassList& labelled, Method& method,
                    std::vector<std::string>& warnings);

} // namespace npc
