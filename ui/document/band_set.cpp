#include "ui/document/band_set.hpp"

#include "core/cache/band_loading.hpp"
#include "core/view/stretch.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

BandSet::BandSet(PageSource page, const std::string& first)
    : page_(std::move(page)), slots_(page_.bands.size()) {
    connect(&loader_, &Worker::failed, this, [this](const QString& message) {
        for (int index = 0; index < count(); ++index) {
            if (!slots_[index].band) {
                slots_[index].failure = message;
                emit failed(index);
            }
        }
    });
    loadMissing(indexOf(first).value_or(0));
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

void BandSet::setPage(PageSource page) {
    std::vector<Slot> kept(page.bands.size());
    for (std::size_t i = 0; i < kept.size(); ++i) {
        const auto same = std::ranges::find_if(
            page_.bands, [&](const BandSource& old) { return old.samePixelsAs(page.bands[i]); });
        if (same != page_.bands.end()) {
            kept[i] = slots_[same - page_.bands.begin()];
        }
    }
    page_ = std::move(page);
    slots_ = std::move(kept);
    emit listChanged();
    loadMissing();
}

void BandSet::loadMissing(int first) {
    std::vector<BandSource> sources;
    std::vector<int> indices;
    for (int step = 0; step < count(); ++step) {
        if (const int index = (first + step) % count(); !slots_[index].band) {
            slots_[index].failure.clear();
            sources.push_back(source(index));
            indices.push_back(index);
        }
    }
    loader_.cancel();
    if (sources.empty()) {
        return;
    }
    loader_.queue([this, sources, indices](const Worker::Context& context) {
        const auto deliver = [&](int position, const Slot& slot) {
            context.post([this, index = indices[position], slot] {
                slots_[index] = slot;
                emit(slot.band ? arrived(index) : failed(index));
            });
        };
        const BandObserver observer{[&](int position, const BandPtr& band) {
                                        deliver(position, {band, toImage(thumbnailOf(*band, {96, 72})), {}});
                                    },
                                    [&](int position, const std::string& message) {
                                        deliver(position, {nullptr, {}, toQt(message)});
                                    }};
        loadBands(sources, BandCache(), observer, context.job);
        return Worker::Result();
    });
}

} // namespace npc::ui
