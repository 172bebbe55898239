#pragma once

#include "core/contrast/held_out.hpp"
#include "core/support/job.hpp"

namespace npc {

/// One round of a cross-validation, as the learner sees it.
class Fold {
public:
    Fold(const Sampling& sampling, int number, Tally& tally)
        : sampling_(sampling), number_(number), tally_(tally) {}

    int number() const { return number_; }
    /// Whether a patch may be learnt from: it is neither tested here nor next to anything that is.
    bool learns(int patch) const { return patch < 0 || sampling_.learns(patch, 1U << number_); }
    bool tests(int patch) const { return patch >= 0 && sampling_.strokeOf(patch).fold == number_; }

    void record(int patch, double tested, double wrong) const {
        tally_.tested[sampling_.patches[patch].stroke] += tested;
        tally_.wrong[sampling_.patches[patch].stroke] += wrong;
    }
    /// For chooseInFolds. It must come from the patches that are learnt from alone.
    void setMerit(double merit) const { tally_.merit[number_] = merit; }

private:
    const Sampling& sampling_;
    int number_;
    Tally& tally_;
};

/// The one validation of bands, fitted bands, sets of bands and the forest. `learnAndTest` is called for the
/// folds side by side, and makes every choice from what its fold learns.
inline Tally crossValidate(const Sampling& sampling, const Job& job,
                           const std::function<void(const Fold&)>& learnAndTest) {
    Tally tally(sampling);
    parallelFor(Sampling::foldCount, job, [&](int number) { learnAndTest(Fold(sampling, number, tally)); });
    return tally;
}

} // namespace npc
