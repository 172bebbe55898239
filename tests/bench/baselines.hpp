#pragma once

#include "tests/bench/capture.hpp"

// The least that each job could cost, in milliseconds, measured in the same run as the job.
namespace npc::bench {

/// One look-up from a 16-bit value to a colour for each pixel of a 1920 x 1080 canvas.
double lookupPass();
/// One band into memory, through GDAL.
double decodingOneBand(const Capture& capture);
/// Reading every band through GDAL and counting each value, on two threads.
double readingAndCounting(const Capture& capture);
/// The same on the files' bare bytes, with no decoder at all.
double countingBytes(const Capture& capture);

} // namespace npc::bench
