#pragma once

#include "core/support/text.hpp"

#include <functional>

namespace npc::bench {

double millisecondsOf(const std::function<void()>& work);
/// The median of several runs.
double typicalMilliseconds(int runs, const std::function<void()>& work);
double quantile(std::vector<double> values, double share);

struct ProcessCost {
    double milliseconds = 0;
    double peakMebibytes = 0;
};

/// Runs a program with its output discarded, and throws if it fails. The time is the median.
ProcessCost costOf(const std::vector<std::string>& command, int runs = 3);

/// This process's highest resident memory so far, shared libraries included.
double peakMebibytes();

/// Prints one row of the results. With a limit, the row says whether the value keeps to it.
void report(const std::string& name, double value, const std::string& unit, double limit = 0);
void reportAtLeast(const std::string& name, double value, double least);

} // namespace npc::bench
