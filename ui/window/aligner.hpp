#pragma once

#include "core/corrections/captures.hpp"
#include "ui/support/worker.hpp"

#include <QObject>

#include <deque>

namespace npc::ui {

class Document;
class NoticeBar;

/// Registers the bands and adds other captures, in the background, and shows each result for checking.
class Aligner : public QObject {
    Q_OBJECT

public:
    Aligner(Document& document, NoticeBar& notices, QWidget* parent);

    void registerBands();
    void add(const std::vector<CaptureRequest>& requests, std::vector<Capture> captures = {});
    void askForLaterCapture();
    /// `inputs` are images, a folder or a project.
    void compareWith(const std::vector<Path>& inputs, const std::vector<Match>& points = {});
    Worker& worker() { return worker_; }

signals:
    void laterCaptureAdded();

private:
    void alignNext();
    /// On the worker's thread. The result lets the user mark the points for another try.
    Worker::Result askingForPoints(const NoMatch& error, const Page& page, const Page& other, bool isBack,
                                   const std::function<void(const std::vector<Match>&)>& retry,
                                   const std::function<void()>& giveUp);
    void showForChecking(const QString& account, const std::array<std::string, 2>& bands);
    void warnOfShifts();

    Document& document_;
    NoticeBar& notices_;
    QWidget* parent_;
    std::deque<Capture> waiting_;
    bool shiftsChecked_ = false;
    Worker worker_{Worker::Priority::Background};
    Worker shiftCheck_{Worker::Priority::Spare};
};

} // namespace npc::ui
