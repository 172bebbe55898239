#include "ui/document/saver.hpp"

#include "core/project/recovery.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

Saver::Saver(Path file, std::shared_ptr<ProjectWriter> writer)
    : file_(std::move(file)), writer_(std::make_shared<std::shared_ptr<ProjectWriter>>(std::move(writer))) {
    retry_.setSingleShot(true);
    retry_.setInterval(2000);
    connect(&retry_, &QTimer::timeout, this, &Saver::submit);
    connect(&worker_, &Worker::busyChanged, this, &Saver::changed);
    connect(&worker_, &Worker::failed, this, [this](const QString& message) {
        const QString prefix = pathText(file_) + ": ";
        problem_ = message.startsWith(prefix) ? message.mid(prefix.size()) : message;
        retry_.start();
        emit changed();
    });
}

void Saver::save(Project project) {
    newest_ = std::move(project);
    submit();
}

void Saver::submit() {
    retry_.stop();
    worker_.queue([this, file = file_, writer = writer_, project = newest_, makesFolder = makesFolder_,
                   mustBeNew = mustBeNew_, prepare = prepare_](const Worker::Context&) {
        if (!*writer && prepare) {
            prepare();
        }
        if (!*writer && mustBeNew && std::filesystem::exists(file)) {
            throw FileError(
                file,
                translated("another window has made this project meanwhile, and it is not overwritten"));
        }
        if (!*writer && (makesFolder || isRecoveryFile(file))) {
            createFolder(file.parent_path());
        }
        if (!*writer) {
            *writer = std::make_shared<ProjectWriter>(file);
        }
        (*writer)->save(project);
        return [this] { problem_.clear(); };
    });
}

void Saver::discard() {
    retry_.stop();
    worker_.queue([this, writer = writer_](const Worker::Context&) {
        if (const auto last = std::exchange(*writer, nullptr)) {
            last->discard();
        }
        return [this] { problem_.clear(); };
    });
}

} // namespace npc::ui
