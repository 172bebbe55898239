#pragma once

#include "tests/support/fixtures.hpp"
#include "tests/support/programs.hpp"

#include <nlohmann/json.hpp>

namespace npc::test {

/// Runs the real programs in a folder that holds a page of three bands, the second the best.
class Cli : public InFolder {
protected:
    Cli() {
        write("bands/leaf_450nm.tif", bandOver(truth, 100, 1));
        write("bands/leaf_550nm.tif", bandOver(truth, 900, 2));
        write("bands/leaf_650nm.tif", bandOver(truth, 250, 3));
        truth.rowRange(40, 160).copyTo(strokes.rowRange(40, 160));
        write("strokes.png", strokes);
        write("truth.png", truth);
    }

    Outcome run(const std::string& command) const { return runShell(folder, command); }

    /// The output of a command that must succeed.
    std::string outputOf(const std::string& command) const {
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.err;
        return outcome.out;
    }

    nlohmann::json jsonOf(const std::string& command) const {
        return nlohmann::json::parse(outputOf(command));
    }

    /// The message of a command that must end with `status` and print no result.
    std::string refusalOf(const std::string& command, int status = 1) const {
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.status, status) << command << '\n' << outcome.err;
        EXPECT_EQ(outcome.out, "") << command;
        return outcome.err;
    }

    cv::Mat truth = stripes({300, 280});
    cv::Mat strokes = cv::Mat::zeros(truth.size(), CV_8U);
};

} // namespace npc::test
