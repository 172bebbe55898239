#include "core/page/method_settings.hpp"
#include "core/pipeline/export_kinds.hpp"
#include "tests/core/bands/derived_fixture.hpp"

#include <nlohmann/json.hpp>

#include <atomic>
#include <latch>
#include <thread>

namespace npc::test {
namespace {

using Pipelines = Derived;

TEST_F(Pipelines, ANamedBandIsAllThatIsRead) {
    Page page = stainedPage();
    page.bands.clear();
    Method method;
    method.band = "b_410nm";
    for (const ExportKind& kind : exportKinds()) {
        Pipeline pipeline(page, method, {});
        kind.write(pipeline, {path("out.png")}, {});
        EXPECT_EQ(pipeline.page().capturedSoFar().size(), kind.needs == ExportKind::Needs::Labels ? 0 : 1)
            << kind.name;
    }
}

TEST_F(Pipelines, ARuleHoldsNoPixels) {
    for (const bool allBands : {false, true}) {
        Method method;
        method.allBands = allBands;
        std::optional<Pipeline> pipeline(std::in_place, stainedPage(), method, Pipeline::Observer());
        const Rule rule = pipeline->rule();
        const std::vector<std::weak_ptr<const Band>> bands(pipeline->page().bands.begin(),
                                                           pipeline->page().bands.end());
        pipeline.reset();
        EXPECT_TRUE(std::ranges::all_of(bands, &std::weak_ptr<const Band>::expired));
        EXPECT_EQ(rule.inputs.size(), allBands ? 3 : 1);
    }
}

TEST(MethodSettings, WhatTheFlagsSetIsWhatTheRecordKeeps) {
    const Labelling page{ClassList::forNewPage(), LabelMap({100, 100})};
    Method method = parseMethod({{{"--band", {"red"}}}}, &page);
    const Arguments arguments{{{"--pair", {"Ink,3"}},
                               {"--rank-by", {"held-out"}},
                               {"--bins", {"7"}},
                               {"--range", {"1:9"}},
                               {"--smooth", {}},
                               {"--region", {"1,2,3,4"}},
                               {"--all-bands", {}},
                               {"--pen-width", {"7.5"}},
                               {"--remove-specks", {"auto"}},
                               {"--class-kind", {"Ink=writing", "3=area", "3=auto"}},
                               {"--unseen", {"none"}}}};
    method = parseMethod(arguments, &page, method);
    EXPECT_TRUE(method == (Method{{7, ValueRange{1, 9}},
                                  ClassPair{1, 3},
                                  {},
                                  Unseen::None,
                                  true,
                                  true,
                                  cv::Rect(1, 2, 3, 4),
                                  "red",
                                  true,
                                  0,
                                  true,
                                  7.5,
                                  {{1, ClassKind::Writing}},
                                  CleaningStrength::Normal,
                                  std::nullopt}));
    nlohmann::json record = nlohmann::json::object();
    Method read;
    for (const Setting& setting : methodSettings()) {
        setting.write(method, record);
        setting.read(record, page.labels.size(), read);
    }
    EXPECT_TRUE(read == method);
}

TEST(Pool, LoopsShareItsThreads) {
    std::atomic<int> threads = 0;
    std::atomic<int> calls = 0;
    for (int round = 0; round < 50; ++round) {
        parallelFor(8, [&](int) {
            parallelFor(4, [&](int) {
                thread_local const int number = ++threads;
                calls += number > 0 ? 1 : 0;
                std::this_thread::yield();
            });
        });
    }
    EXPECT_EQ(calls, 50 * 8 * 4);
    EXPECT_LE(threads, static_cast<int>(std::thread::hardware_concurrency()));
}

TEST(Pool, ALoopGoesOnWhileBackgroundWorkHoldsEveryThread) {
    std::latch started(1);
    std::latch released(1);
    std::jthread background([&] {
        workInBackground();
        parallelFor(4 * coreCount(), [&](int index) {
            if (index == 0) {
                started.count_down();
            }
            released.wait();
        });
    });
    started.wait();
    std::atomic<int> sum = 0;
    parallelFor(100, [&](int index) { sum += index; });
    released.count_down();
    EXPECT_EQ(sum, 4950);
}

} // namespace
} // namespace npc::test
