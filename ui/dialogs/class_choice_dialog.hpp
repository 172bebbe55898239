#pragma once

#include "core/contrast/class_histograms.hpp"

#include <QString>

#include <functional>
#include <vector>

class QWidget;

namespace npc::ui {

class Document;

struct ClassQuestion {
    QString label;
    ClassId usual = noClass;
    QString automatic{}; ///< If given, the first and usual answer, which stands for noClass.
    /// If given, it is told each answer, and without a usual one the user must choose.
    std::function<void(ClassId)> follow{};
};

/// Asks for one painted class to each question, and calls `then` with them unless the user cancels. `further`
/// widgets stand below the questions.
void askForClasses(Document& document, const QString& title, const QString& note,
                   const std::vector<ClassQuestion>& questions, QWidget* parent,
                   const std::function<void(const std::vector<ClassId>&)>& then,
                   const std::vector<QWidget*>& further = {});

} // namespace npc::ui
