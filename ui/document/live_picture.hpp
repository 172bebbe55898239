#pragma once

#include "core/labels/labelling.hpp"
#include "core/pipeline/inputs.hpp"
#include "core/project/project.hpp"
#include "core/view/layers.hpp"
#include "core/view/view_state.hpp"
#include "ui/support/worker.hpp"

#include <QObject>

namespace npc::ui {

class Document;

/// The picture under the overlay, where that is more than one band as it is stored.
class LivePicture : public QObject {
    Q_OBJECT

public:
    explicit LivePicture(Document& document);

    /// Without layers where the plain band is to be shown. Its key then says why, if another was wanted.
    const Picture& picture() const { return picture_; }
    Worker& worker() { return worker_; }

signals:
    void changed();

private:
    /// All that the picture depends on.
    struct Wish {
        ViewState view;
        Inputs inputs;
        ClassList classes;
        LabelMap retouches;
        std::optional<LaterCapture> later;
        std::vector<ChangeNote> notes;

        bool operator==(const Wish&) const = default;
    };

    std::optional<Wish> wish() const;
    void refresh();
    void show(Picture picture);

    Document& document_;
    std::optional<Wish> granted_;
    Look shownLook_ = Look::Band;
    Picture picture_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
