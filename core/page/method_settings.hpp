#pragma once

#include "core/labels/labelling.hpp"
#include "core/page/method.hpp"
#include "core/support/arguments.hpp"

#include <nlohmann/json_fwd.hpp>

#include <functional>

namespace npc {

/// One choice of a Method, described once.
struct Setting {
    enum class Stage { Scoring, Segmenting };

    Stage stage;
    Options flags;
    /// Called where a call gives one of the flags. It is called first without a page, to refuse with a
    /// UsageError what is wrong whatever the files hold.
    std::function<void(const Arguments&, const Labelling* page, Method&)> parse;
    /// To and from the project's record, which a stranger may have written.
    std::function<void(const Method&, nlohmann::json&)> write;
    std::function<void(const nlohmann::json&, cv::Size page, Method&)> read;
    /// Its name and value in a report's table of facts. Left out where the value is empty.
    std::function<std::pair<std::string, std::string>(const Method&)> describe{};
};

const std::vector<Setting>& methodSettings();

/// "1 (Ink), 2 (Background)", for an error that says which classes there are.
std::string classListText(const ClassList& classes);

Options flagsOf(Setting::Stage stage);
/// `method` with whatever the arguments change.
Method parseMethod(const Arguments& arguments, const Labelling* page, Method method = {});
nlohmann::json rectangleRecord(const std::optional<cv::Rect>& area);
/// From a stored list of x, y, width and height. Throws unless it lies on the page.
cv::Rect readRectangle(const nlohmann::json& record, cv::Size page);
/// From "X,Y,WIDTH,HEIGHT", none of them negative. It may be empty.
std::optional<cv::Rect> parseRectangle(const std::string& text);

} // namespace npc
