#pragma once

#include "tests/bench/capture.hpp"

// The parts of the benchmark. Each prints its rows.
namespace npc::bench {

void openings(const Capture& plain, const Capture& lzw);
void strokes(const Capture& small, const Capture& large);
void allBands(const Capture& capture, bool fitted);
/// One page, loaded cold, painted on and looked through.
void scale(const Capture& capture);
/// How the time of held-out scores grows with the labels.
void validation(const Capture& capture);
void books(const Capture& capture);
void commands(const Capture& capture, const Capture& single);

} // namespace npc::bench
