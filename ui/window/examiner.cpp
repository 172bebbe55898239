#include "ui/window/examiner.hpp"

#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/band_tools.hpp"
#include "ui/window/workspace.hpp"

#include <QDialog>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QPainter>

namespace npc::ui {
namespace {

struct NumberQuestion {
    QString title;
    QString label;
    QString unit;
    ValueRange range;
    double usual = 0;
    QString note;
};

void askForNumber(QWidget* parent, const NumberQuestion& question, const std::function<void(double)>& then) {
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle(question.title);
    QDoubleSpinBox* box = decimalBox(question.label);
    box->setDecimals(2);
    box->setRange(question.range.low, question.range.high);
    box->setValue(question.usual);
    box->setSuffix(question.unit);
    box->selectAll();
    auto* form = new QFormLayout(dialog);
    form->addRow(question.label, box);
    form->addRow(mutedLabel(question.note));
    form->addRow(dialogButtons(dialog, QDialog::tr("OK")));
    QObject::connect(dialog, &QDialog::accepted, parent, [box, then] {
        box->interpretText();
        then(box->value());
    });
    openDialog(dialog);
}

void drawTag(QPainter& painter, QPointF place, const QString& text) {
    const QRectF box(place + QPointF(10, 6), QSizeF(painter.fontMetrics().size(0, text)) + QSizeF(10, 4));
    painter.fillRect(box, QColor(0, 0, 0, 190));
    painter.setPen(Qt::white);
    painter.drawText(box, Qt::AlignCenter, text);
}

} // namespace

Examiner::Examiner(Workspace& workspace) : QObject(&workspace), workspace_(workspace) {
    const auto forgetLine = [this] {
        line_.reset();
        workspace_.canvas().update();
    };
    connect(&workspace.toolbox(), &Toolbox::examined, this, &Examiner::follow);
    connect(&workspace.toolbox(), &Toolbox::changed, this, forgetLine);
    connect(&workspace.document(), &Document::pageReplaced, this, forgetLine);
    connect(&workspace.document(), &Document::pinsChanged, &workspace.canvas(),
            qOverload<>(&QWidget::update));
    workspace.canvas().addDecoration([this](QPainter& painter) { draw(painter); });
}

void Examiner::follow(ExaminingTool::Purpose purpose, cv::Point2d from, cv::Point2d to, bool isFinished) {
    using enum ExaminingTool::Purpose;
    if (purpose == Distance || purpose == Scale) {
        const double millimetres =
            purpose == Distance ? workspace_.document().scaledPage().millimetresOf(to - from).value_or(0) : 0;
        line_ = from == to ? std::nullopt : std::optional(std::pair(from, to));
        length_ = millimetres > 0 ? tr("%1 mm").arg(millimetres, 0, 'f', millimetres < 10 ? 2 : 1)
                                  : tr("%1 pixels").arg(cvRound(cv::norm(to - from)));
        workspace_.canvas().update();
        emit workspace_.toolbox().hinted(
            !line_ ? QString()
            : millimetres > 0 || purpose == Scale
                ? length_
                : tr("%1. For millimetres, set the scale in the Examine menu.").arg(length_));
    }
    if (isFinished && purpose == Pin) {
        togglePin({cvFloor(to.x), cvFloor(to.y)});
    } else if (isFinished && from != to && purpose == Scale) {
        askForLength(from, to);
    } else if (isFinished && from != to && purpose == WhiteTarget) {
        askForReflectance(cv::Rect(cv::Point(from), cv::Point(to)));
    }
}

void Examiner::askForLength(cv::Point2d from, cv::Point2d to) {
    const double pixels = cv::norm(to - from);
    askForNumber(&workspace_,
                 {tr("Set the Scale"),
                  tr("Length on the ruler"),
                  tr(" mm"),
                  {std::max(0.01, 2 * pixels * millimetresPerInch / Scale::mostPerInch),
                   pixels * millimetresPerInch / Scale::leastPerInch - 0.01},
                  10,
                  tr("The line is %1 pixels long. The ruler must lie at the same height as the leaf.")
                      .arg(cvRound(pixels))},
                 [this, from, to](double millimetres) {
                     workspace_.document().changeScale(Scale::of({from, to, millimetres}));
                     workspace_.toolbox().actions().front()->trigger();
                     emit scaleSet();
                 });
}

void Examiner::askForResolution() {
    const PageSource page = workspace_.document().scaledPage();
    askForNumber(&workspace_,
                 {tr("Type the Resolution"),
                  tr("Pixels in an inch of the leaf"),
                  tr(" ppi"),
                  {Scale::leastPerInch, Scale::mostPerInch},
                  page.hasScale() ? *page.pixelsPerInch() : 300,
                  toQt(page.scaleText())},
                 [this](double perInch) {
                     workspace_.document().changeScale(Scale{perInch});
                     emit scaleSet();
                 });
}

void Examiner::askForReflectance(cv::Rect box) {
    askForNumber(&workspace_,
                 {tr("White Target"),
                  tr("Reflectance of the target"),
                  tr("%"),
                  {1, 100},
                  100 * WhiteTarget::usualReflectance,
                  tr("All bands become reflectance. The files are not changed.")},
                 [this, box](double percent) {
                     workspace_.bandTools().setWhiteTarget({box, percent / 100});
                     workspace_.toolbox().actions().front()->trigger();
                 });
}

void Examiner::togglePin(cv::Point pixel) {
    constexpr std::size_t mostPins = 12;
    Document& document = workspace_.document();
    std::vector<cv::Point> pins = document.pins();
    const double reach = std::max(1.0, 8 / workspace_.canvas().viewport().zoom);
    if (std::erase_if(pins, [&](cv::Point pin) { return cv::norm(pin - pixel) < reach; }) > 0) {
        document.changePins(tr("Remove Pin"), pins);
    } else if (pins.size() >= mostPins) {
        emit workspace_.toolbox().hinted(
            tr("A page can have %1 pins. Click one to take it away.").arg(mostPins));
    } else if (cv::Rect({}, document.size()).contains(pixel)) {
        pins.push_back(pixel);
        document.changePins(tr("Pin a Spectrum"), pins);
        emit pinned();
    }
}

void Examiner::draw(QPainter& painter) const {
    const QTransform toWidget = workspace_.canvas().pageToWidget();
    QPainterPath path;
    for (const cv::Point pin : workspace_.document().pins()) {
        path.addEllipse(toWidget.map(toQPoint(cv::Point2d(pin) + cv::Point2d(0.5, 0.5))), 5, 5);
    }
    if (line_) {
        path.moveTo(toWidget.map(toQPoint(line_->first)));
        path.lineTo(toWidget.map(toQPoint(line_->second)));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.strokePath(path, QPen(Qt::black, 3.5));
    painter.strokePath(path, QPen(Qt::white, 1.5));
    if (line_) {
        drawTag(painter, path.currentPosition(), length_);
    }
}

} // namespace npc::ui
