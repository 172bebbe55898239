#include "ui/document/band_set.hpp"

#include "core/bands/page_bands.hpp"
#include "core/view/stretch.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

BandSet::BandSet(PageSource page, const std::string& first)
    : page_(std::move(page)), slots_(page_.bands.size()) {
    connect(&loader_, &Worker::failed, this, &BandSet::failRest);
    loadMissing(indexOf(first).value_or(0));
}

BandSet::BandSet(BandSet& other) : QObject(nullptr) {
    connect(&loader_, &Worker::failed, this, &BandSet::failRest);
    takeOver(other);
}

void BandSet::takeOver(BandSet& other) {
    loader_.takeOver(other.loader_);
    page_ = other.page_;
    slots_ = other.slots_;
    std::swap(receiver_, other.receiver_);
    std::swap(*receiver_, *other.receiver_);
}

void BandSet::announce() {
    emit loader_.busyChanged();
    for (int index = 0; index < count(); ++index) {
        if (slots_[index].band) {
            emit arrived(index);
        } else if (!slots_[index].failure.isEmpty()) {
            emit failed(index);
        }
    }
}

void BandSet::failRest(const QString& message) {
    for (int index = 0; index < count(); ++index) {
        if (!slots_[index].band) {
            slots_[index].failure = message;
            emit failed(index);
        }
    }
}

std::optional<int> BandSet::indexOf(const std::string& name) const {
    const auto found = std::ranges::find(page_.bands, name, &BandSource::name);
    return found == page_.bands.end() ? std::nullopt
                                      : std::optional(static_cast<int>(found - page_.bands.begin()));
}

std::vector<BandPtr> BandSet::bands() const {
    std::vector<BandPtr> all;
    std::ranges::transform(slots_, std::back_inserter(all), &Slot::band);
    return all;
}

bool BandSet::complete() const {
    return std::ranges::all_of(slots_, [](const Slot& slot) { return slot.band != nullptr; });
}

void BandSet::setPage(PageSource page, const std::vector<BandPtr>& atHand) {
    std::vector<Slot> kept(page.bands.size());
    for (std::size_t i = 0; i < kept.size(); ++i) {
        const auto same = std::ranges::find_if(
            page_.bands, [&](const BandSource& old) { return old.samePixelsAs(page.bands[i]); });
        if (same != page_.bands.end()) {
            kept[i] = slots_[same - page_.bands.begin()];
        } else if (i < atHand.size()) {
            kept[i].band = atHand[i];
        }
    }
    page_ = std::move(page);
    // The scale is the method's. A page that comes from a pipeline has it too.
    page_.scale.reset();
    slots_ = std::move(kept);
    emit listChanged();
    loadMissing();
}

void BandSet::loadMissing(int first) {
    std::vector<int> unpictured;
    for (int index = 0; index < count(); ++index) {
        slots_[index].failure.clear();
        if (slots_[index].band && slots_[index].thumbnail.isNull()) {
            unpictured.push_back(index);
        }
    }
    loader_.cancel();
    if (complete() && unpictured.empty()) {
        return;
    }
    loader_.queue([receiver = receiver_, sources = page_.bands, have = bands(), first,
                   unpictured](const Worker::Context& context) {
        const auto deliver = [&](int index, const Slot& slot) {
            context.post([receiver, index, slot] {
                BandSet& bands = **receiver;
                bands.slots_[index] = slot;
                emit(slot.band ? bands.arrived(index) : bands.failed(index));
            });
        };
        const BandObserver observer{
            [&](int index, const BandPtr& band) {
                deliver(index, {band, toImage(thumbnailOf(*band, {144, 144})), {}});
            },
            [&](int index, const std::string& message) { deliver(index, {nullptr, {}, toQt(message)}); }};
        std::ranges::for_each(unpictured, [&](int index) { observer.arrived(index, have[index]); });
        loadPageBands(sources, have, first, observer, context.job);
        return Worker::Result();
    });
}

} // namespace npc::ui
