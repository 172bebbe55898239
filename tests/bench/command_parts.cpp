#include "core/import/label_import.hpp"
#include "tests/bench/baselines.hpp"
#include "tests/bench/measure.hpp"
#include "tests/bench/parts.hpp"

namespace npc::bench {

void commands(const Capture& capture, const Capture& lzw, const Capture& single) {
    std::vector<std::string> numpy{"/usr/bin/python3", NPC_NUMPY_BASELINE, capture.strokes(), "-"};
    for (int band = 0; band < capture.bandCount; ++band) {
        numpy.push_back(capture.band(band));
    }
    const double counting = countingBytes(capture);
    const double plain = costOf(numpy, 5).milliseconds;
    const ProcessCost score =
        costOf({NPC_PROGRAM, "score", capture.bands(), "--labels", capture.strokes(), "--json"}, 5);
    report("Baseline: counting bare bytes on two threads", counting, "ms");
    report("Baseline: scoring in NumPy", plain, "ms");
    report("npc score", score.milliseconds, "ms");
    LabelRequest labels;
    labels.indexImage = capture.strokes();
    report("  of which decoding the label image",
           typicalMilliseconds(5, [&] { importLabels(labels, {capture.size, {}}); }), "ms");
    report("  against bare bytes", score.milliseconds / counting, "x", 2);
    report("  faster than NumPy", plain / score.milliseconds, "x");
    report("  peak memory", score.peakMebibytes, "MiB", 512);

    const double decoding = decodingWithLibtiff(lzw);
    const double packed =
        costOf({NPC_PROGRAM, "score", lzw.bands(), "--labels", lzw.strokes(), "--json"}).milliseconds;
    report("Baseline: decoding LZW bands with libtiff on two threads", decoding, "ms");
    report("npc score on them, against that", packed / decoding, "x", 1.2);

    const Path output = single.folder / "segmentation.png";
    const double plainSegment =
        costOf({numpy[0], numpy[1], single.strokes(), output, single.png()}, 5).milliseconds;
    const double segment =
        costOf({NPC_PROGRAM, "segment", single.png(), "--labels", single.strokes(), "-o", output}, 5)
            .milliseconds;
    report("Baseline: segmenting a 12 MP PNG in NumPy", plainSegment, "ms");
    report("npc segment", segment, "ms");
    reportAtLeast("  faster than NumPy", plainSegment / segment, 2);
}

} // namespace npc::bench
