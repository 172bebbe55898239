#pragma once

#include "core/page/page.hpp"
#include "ui/support/worker.hpp"

#include <QImage>

namespace npc::ui {

/// The open page's bands, as they arrive.
class BandSet : public QObject {
    Q_OBJECT

public:
    /// Starts to load, with the band called `first` ahead of the others.
    BandSet(PageSource page, const std::string& first);

    /// Takes over the other's bands, and its loading where that has got to.
    explicit BandSet(BandSet& other);
    void takeOver(BandSet& other);
    /// Signals the bands that are there as if they had just arrived.
    void announce();

    const PageSource& page() const { return page_; }
    int count() const { return static_cast<int>(page_.bands.size()); }
    const BandSource& source(int index) const { return page_.bands[index]; }
    std::optional<int> indexOf(const std::string& name) const;

    /// Null until the band has arrived.
    const BandPtr& band(int index) const { return slots_[index].band; }
    std::vector<BandPtr> bands() const;
    /// Those that are not derived, as far as they have arrived.
    std::vector<BandPtr> captured() const { return Page{page_, bands()}.capturedSoFar(); }
    bool complete() const;
    const QImage& thumbnail(int index) const { return slots_[index].thumbnail; }
    /// Why the band could not be loaded; empty if nothing went wrong.
    const QString& failure(int index) const { return slots_[index].failure; }

    /// Changes the list. Bands that stay in it, or are at hand, are not loaded again.
    void setPage(PageSource page, const std::vector<BandPtr>& atHand = {});
    /// Loads what is not there yet: after a cancellation, or for another try.
    void loadMissing(int first = 0);
    Worker& loader() { return loader_; }
    const Worker& loader() const { return loader_; }

signals:
    void listChanged();
    void arrived(int index);
    void failed(int index);

private:
    struct Slot {
        BandPtr band;
        QImage thumbnail;
        QString failure;
    };

    void failRest(const QString& message);

    /// Who gets what the loader has in the post.
    std::shared_ptr<BandSet*> receiver_ = std::make_shared<BandSet*>(this);
    PageSource page_;
    std::vector<Slot> slots_;
    Worker loader_{Worker::Priority::Background};
};

} // namespace npc::ui
