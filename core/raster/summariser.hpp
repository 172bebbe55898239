#pragma once

#include "core/raster/sample_format.hpp"

#include <opencv2/core/mat.hpp>

#include <memory>

namespace npc {

/// Makes a band's exact ValueSummary in one pass over its pixels, in little memory.
class Summariser {
public:
    static std::unique_ptr<Summariser> create(const SampleFormat& format, cv::Size size);
    virtual ~Summariser() = default;

    /// Takes blocks in any order, from any thread.
    virtual void add(const cv::Mat& values) = 0;
    virtual ValueSummary finish() = 0;
};

} // namespace npc
