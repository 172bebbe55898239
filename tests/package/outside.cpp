#include <npc/npc.hpp>

#include <iostream>

int main() try {
    const cv::Mat labels = (cv::Mat_<unsigned char>(1, 5) << 1, 1, 2, 2, 0);
    const cv::Mat mixed = (cv::Mat_<unsigned char>(1, 5) << 10, 20, 20, 30, 29);
    const cv::Mat clear = (cv::Mat_<int>(1, 5) << -5, -5, 70000, 70000, 0);
    const npc::Score score = npc::score(mixed, labels).value();
    std::cout << score.npc << ' ' << score.pc << ' ' << score.errors.at(1) << ' ' << score.pairs.at(0).npc
              << ' ' << npc::rank({mixed, clear}, labels).at(0) << ' '
              << int{npc::segment(mixed, labels).at<unsigned char>(4)} << ' '
              << npc::score(mixed, cv::Mat(labels * 0)).has_value() << '\n';
} catch (...) {
    return 1;
}
