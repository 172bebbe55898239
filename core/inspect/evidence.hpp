#pragma once

#include "core/labels/classes.hpp"

#include <opencv2/core/mat.hpp>

#include <map>

namespace npc {

/// One way in which a segmentation may be wrong.
struct Concern {
    enum class Type {
        MissedMarks,  ///< Marks like `id` are classed as `other`.
        PaleMarks,    ///< Marks that are classed as `id` are paler than the painted ones.
        OddColour,    ///< Marks have a colour that no class has.
        PaintOnMarks, ///< Paint of `id` lies on what looks like `other`.
        BarePaint,    ///< Paint of the writing `id` lies on no mark.
        WideWriting,  ///< The writing `id` covers wide areas.
        WrongGround,  ///< The writing lies on `id`, but was painted on `other`.
        CloseCalls
    };

    Type type{};
    ClassId id = noClass;
    ClassId other = noClass;

    auto operator<=>(const Concern&) const = default;
};

/// Where on a page the pixels of one concern lie. Positions are in the pixels of one level.
class Evidence {
public:
    struct Place {
        cv::Rect bounds;
        double pixels = 0;
    };

    /// `mask` covers `area`.
    void add(const cv::Mat1b& mask, cv::Rect area);
    void add(const Evidence& more);

    double pixels() const { return pixels_; }
    /// Up to `count` small places with the most pixels, the fullest first. They do not touch each other.
    std::vector<Place> places(int count) const;

private:
    using Cell = std::pair<int, int>;

    /// A cell and its eight neighbours.
    Place around(Cell middle) const;

    std::map<Cell, Place> cells_;
    double pixels_ = 0;
};

} // namespace npc
