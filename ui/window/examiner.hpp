#pragma once

#include "ui/tools/examining_tool.hpp"

#include <QObject>

namespace npc::ui {

class Workspace;

/// Does what the examining tools ask for: distances, the scale, the white target and pins.
class Examiner : public QObject {
    Q_OBJECT

public:
    explicit Examiner(Workspace& workspace);

    void askForResolution();

signals:
    void scaleSet();
    void pinned();

private:
    void follow(ExaminingTool::Purpose purpose, cv::Point2d from, cv::Point2d to, bool isFinished);
    void askForLength(cv::Point2d from, cv::Point2d to);
    void askForReflectance(cv::Rect box);
    void togglePin(cv::Point pixel);
    void draw(QPainter& painter) const;

    Workspace& workspace_;
    std::optional<std::pair<cv::Point2d, cv::Point2d>> line_;
    QString length_;
};

} // namespace npc::ui
