#pragma once

#include <opencv2/core/mat.hpp>

#include <optional>
#include <utility>
#include <vector>

#if defined(_WIN32) && defined(NPC_BUILDING_LIBRARY)
#define NPC_API __declspec(dllexport)
#elif defined(_WIN32)
#define NPC_API __declspec(dllimport)
#elif defined(__GNUC__)
#define NPC_API __attribute__((visibility("default")))
#else
#define NPC_API
#endif

/// Multi-class Normalized Potential Contrast (Peaslee, Breger and Schönlieb, EUSIPCO 2025).
///
/// A band is a single-channel cv::Mat of any depth; NaN and infinite pixels take no part. Labels are
/// CV_8U class ids of the same size, 0 for unlabelled. Wrong arguments throw std::invalid_argument.
namespace npc {
inline namespace v1 {

enum class UnseenValues { Nearest, None, First };

/// By default: one bin a value for up to 256 values, or else 256 equal bins over all but the
/// outermost thousandths.
struct Options {
    int bins = 0; ///< So many equal bins, unless 0.
    std::optional<std::pair<double, double>> range;
    bool exactBins = false;
    bool smooth = false;
    UnseenValues unseen = UnseenValues::Nearest;
};

struct Score {
    struct Pair {
        int first = 0;
        int second = 0;
        double npc = 0;
    };

    double npc = 0;
    double pc = 0;
    std::vector<int> classes;   ///< The ids that have pixels, ascending.
    std::vector<double> errors; ///< For each of `classes`, the share that goes to another.
    std::vector<Pair> pairs;
};

/// Empty when fewer than two classes have labelled pixels.
NPC_API std::optional<Score> score(const cv::Mat& band, const cv::Mat& labels, const Options& options = {});

/// Indices into `bands`, best first. Equal scores keep their order, and bands without one come last.
NPC_API std::vector<int> rank(const std::vector<cv::Mat>& bands, const cv::Mat& labels,
                              const Options& options = {});

/// The class id of every pixel, as CV_8U. Throws when fewer than two classes have labelled pixels.
NPC_API cv::Mat segment(const cv::Mat& band, const cv::Mat& labels, const Options& options = {});

} // namespace v1
} // namespace npc
