#include "ui/document/book_saver.hpp"

#include <QPointer>

namespace npc::ui {

BookSaver::BookSaver(std::shared_ptr<BookWriter> writer) : writer_(std::move(writer)) {
    retry_.setSingleShot(true);
    retry_.setInterval(2000);
    connect(&retry_, &QTimer::timeout, this, &BookSaver::submit);
    connect(&worker_, &Worker::failed, this, [this](const QString& message) {
        retry_.start();
        if (std::exchange(problem_, message) != message) {
            emit failed(tr("The book's classes and method cannot be saved: %1").arg(message));
        }
    });
    connect(&worker_, &Worker::busyChanged, this, [this] {
        if (!worker_.busy() && problem_.isEmpty()) {
            waiting_.reset();
        }
    });
}

QString BookSaver::readOnlyReason() const {
    return writer_ ? QString() : QString::fromUtf8(BookInUse().what());
}

void BookSaver::save(const Book& book) {
    if (writer_ && (!newest_ || newest_->first != book.notes() || newest_->second != book.settings())) {
        newest_.emplace(book.notes(), book.settings());
        waiting_ = book;
        submit();
    }
}

void BookSaver::submit() {
    retry_.stop();
    if (!waiting_) {
        return;
    }
    // A finished task must not keep the lock after the book has been closed.
    worker_.queue(
        [this, weak = std::weak_ptr(writer_), book = *waiting_](const Worker::Context&) -> Worker::Result {
            try {
                if (const auto writer = weak.lock()) {
                    writer->save(book);
                }
                return [this] { problem_.clear(); };
            } catch (const BookInUse&) {
                return [this] {
                    if (std::exchange(writer_, nullptr)) {
                        emit becameReadOnly();
                    }
                };
            }
        });
}

void BookSaver::whenIdle(QObject* owner, const std::function<void()>& then) {
    if (!worker_.busy()) {
        then();
        return;
    }
    auto* deadline = new QTimer(owner);
    deadline->setSingleShot(true);
    connect(deadline, &QTimer::timeout, owner, [this, deadline, then, self = QPointer(this)] {
        deadline->deleteLater();
        if (self) {
            disconnect(&worker_, nullptr, deadline, nullptr);
        }
        then();
    });
    connect(&worker_, &Worker::busyChanged, deadline, [this, deadline] {
        if (!worker_.busy()) {
            deadline->start(0);
        }
    });
    deadline->start(5000);
}

} // namespace npc::ui
