#include "core/support/system.hpp"
#include "tests/bench/parts.hpp"
#include "ui/window/application.hpp"

#include <iostream>
#include <map>

// Run through scripts/bench. Each part has a process of its own, and another generates its captures, so
// that its peak memory is its own.
namespace npc::bench {
namespace {

struct Kind {
    double megapixels = 0;
    int bands = 0;
    bool lzw = false;
};

using Captures = std::vector<Capture>;

struct Part {
    std::vector<Kind> needs;
    std::function<void(const Captures&)> measure;
};

Part partCalled(const std::string& name, const Path& folder) {
    const Kind usual{100, 16};
    const Kind small{1, 16};
    const std::map<std::string, Part> parts{
        {"open", {{usual, {100, 16, true}}, [](const Captures& given) { openings(given[0], given[1]); }}},
        {"stroke", {{small, usual}, [](const Captures& given) { strokes(given[0], given[1]); }}},
        {"commands",
         {{usual, {100, 16, true}, {12, 1}},
          [](const Captures& given) { commands(given[0], given[1], given[2]); }}},
        {"all-bands", {{usual}, [](const Captures& given) { allBands(given[0]); }}},
        {"export", {{usual}, [](const Captures& given) { allBandsExport(given[0]); }}},
        {"publish", {{usual}, [](const Captures& given) { publishing(given[0]); }}},
        {"peer", {{}, [folder](const Captures&) { againstPeer(folder); }}},
        {"held-out", {{{12, 8}}, [](const Captures& given) { validation(given[0]); }}},
        {"book", {{{2, 16}}, [](const Captures& given) { books(given[0]); }}},
        {"scale", {{usual, {1000, 2}, {12, 200}}, scale}}};
    if (!parts.contains(name)) {
        throw std::runtime_error("there is no part called " + name);
    }
    return parts.at(name);
}

} // namespace
} // namespace npc::bench

int main(int argc, char** argv) try {
    if (argc != 4) {
        throw std::runtime_error("usage: npc-bench FOLDER PART generate|measure");
    }
    npc::prepareProcess();
    const npc::ui::Application application(argc, argv);
    const npc::bench::Part part = npc::bench::partCalled(argv[2], argv[1]);
    npc::bench::Captures captures;
    for (const auto& [megapixels, bands, lzw] : part.needs) {
        captures.emplace_back(argv[1], megapixels, bands, lzw);
    }
    if (std::string_view(argv[3]) == "measure") {
        part.measure(captures);
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
