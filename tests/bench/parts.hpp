#pragma once

#include "tests/bench/capture.hpp"

// The parts of the benchmark. Each prints its rows.
namespace npc::bench {

void openings(const Capture& plain, const Capture& lzw);
void strokes(const Capture& small, const Capture& large);
void allBands(const Capture& capture);
/// Against the program in NPC_BENCH_EARLIER, if that is set.
void allBandsExport(const Capture& capture);
/// NPC_BENCH_PEER is a program that takes a folder of bands, labels and an output; NPC_BENCH_PAGE is a page.
void againstPeer(const Path& folder);
/// The time for a band pixel on larger pages, against the first.
void scale(const std::vector<Capture>& captures);
/// How the time of held-out scores grows with the labels.
void validation(const Capture& capture);
/// The bands of a capture, against vips dzsave.
void publishing(const Capture& capture);
void books(const Capture& capture);
void commands(const Capture& capture, const Capture& lzw, const Capture& single);

} // namespace npc::bench
