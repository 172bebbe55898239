#pragma once

#include "tests/bench/capture.hpp"

// The least that each job could cost, in milliseconds, measured in the same run as the job.
namespace npc::bench {

/// One look-up from a 16-bit value to a colour for each pixel of a 1920 x 1080 canvas.
double lookupPass();
/// One band into memory, through GDAL.
double decodingOneBand(const Capture& capture);
/// Every strip of every band, on two threads.
double decodingWithLibtiff(const Capture& capture);
/// Counting each value in the files, on two threads and with no decoder at all.
double countingBytes(const Capture& capture);

} // namespace npc::bench
