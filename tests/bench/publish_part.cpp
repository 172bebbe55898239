#include "tests/bench/measure.hpp"
#include "tests/bench/parts.hpp"

namespace npc::bench {

void publishing(const Capture& capture) {
    const Path output = capture.folder / "web";
    std::filesystem::remove_all(output);
    std::filesystem::create_directory(output);
    double theirs = 0;
    for (int band = 0; band < capture.bandCount; ++band) {
        theirs +=
            costOf({"/usr/bin/vips", "dzsave", capture.band(band), output / std::to_string(band), "--layout",
                    "iiif3", "--tile-size", "512", "--overlap", "0", "--suffix", ".jpg[Q=88]"},
                   1)
                .milliseconds;
    }
    report("Baseline: vips dzsave of each band", theirs, "ms");
    for (const char* cache : {"as the cache of bands was", "with every band cached"}) {
        std::filesystem::remove_all(output);
        const ProcessCost ours =
            costOf({NPC_PROGRAM, "publish", capture.bands(), "--layer", "bands", "-o", output}, 1);
        report(std::string("npc publish, ") + cache, ours.milliseconds / theirs, "times as long", 2);
        report("  peak memory", ours.peakMebibytes, "MiB", 1024);
    }
    std::filesystem::remove_all(output);
}

} // namespace npc::bench
