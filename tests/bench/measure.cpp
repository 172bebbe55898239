#include "tests/bench/measure.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>

namespace npc::bench {

double millisecondsOf(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double typicalMilliseconds(int runs, const std::function<void()>& work) {
    std::vector<double> times(runs);
    std::ranges::generate(times, [&] { return millisecondsOf(work); });
    return quantile(times, 0.5);
}

double quantile(std::vector<double> values, double share) {
    std::ranges::sort(values);
    return values.at(
        std::min(values.size() - 1, static_cast<std::size_t>(share * static_cast<double>(values.size()))));
}

ProcessCost costOf(const std::vector<std::string>& command, int runs) {
    std::vector<char*> arguments;
    std::ranges::transform(command, std::back_inserter(arguments),
                           [](const std::string& word) { return const_cast<char*>(word.c_str()); });
    arguments.push_back(nullptr);
    ProcessCost cost;
    cost.milliseconds = typicalMilliseconds(runs, [&] {
        const pid_t child = fork();
        if (child == 0) {
            dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
            execvp(arguments[0], arguments.data());
            _exit(127);
        }
        int status = 0;
        rusage usage{};
        if (wait4(child, &status, 0, &usage) != child || status != 0) {
            throw std::runtime_error(command[0] + " " + command[1] + " failed");
        }
        cost.peakMebibytes = std::max(cost.peakMebibytes, static_cast<double>(usage.ru_maxrss) / 1024);
    });
    return cost;
}

double peakMebibytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

void report(const std::string& name, double value, const std::string& unit, double limit) {
    const std::string verdict =
        limit > 0 ? fmt::format("at most {:g}: {}", limit, value <= limit ? "met" : "MISSED") : "";
    fmt::print("{:<66}{:>10.2f} {:<8}{}\n", name, value, unit, verdict);
    std::fflush(stdout);
}

void reportAtLeast(const std::string& name, double value, double least) {
    fmt::print("{:<66}{:>10.2f} {:<8}at least {:g}: {}\n", name, value, "x", least,
               value >= least ? "met" : "MISSED");
    std::fflush(stdout);
}

} // namespace npc::bench
