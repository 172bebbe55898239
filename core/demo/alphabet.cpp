#include "core/demo/alphabet.hpp"

#include <map>

namespace npc::demo {
namespace {

/// An upright with an entry stroke and a foot; at the x-height, a minim.
PenPath stem(float x, float top = 1) {
    return {{x - 0.15F, top - 0.1F}, {x - 0.03F, top - 0.03F}, {x, top - 0.25F}, {x, 0.3F},
            {x + 0.05F, 0.04F},      {x + 0.24F, 0.14F}};
}

PenPath descender(float x) {
    return {{x - 0.15F, 0.9F}, {x - 0.03F, 0.97F}, {x, 0.7F}, {x, -0.35F}, {x - 0.05F, -0.65F}};
}

/// Springs from the stem at x and comes down as the next minim.
PenPath arch(float x) {
    return {{x, 0.68F},        {x + 0.3F, 0.96F},  {x + 0.5F, 0.8F},
            {x + 0.52F, 0.3F}, {x + 0.56F, 0.04F}, {x + 0.75F, 0.14F}};
}

std::map<char, Letterform> designAlphabet() {
    const PenPath leftBowl{{0.42F, 0.98F}, {0.15F, 0.76F}, {0.12F, 0.32F}, {0.38F, 0.03F}, {0.72F, 0.22F}};
    const PenPath rightBowl{{0.2F, 0.78F}, {0.48F, 0.97F}, {0.74F, 0.66F}, {0.7F, 0.24F}, {0.44F, 0.02F}};
    const PenPath cap{{0.36F, 0.97F}, {0.52F, 0.97F}, {0.68F, 0.86F}};
    const PenPath tallHook{{0.15F, -0.12F}, {0.18F, 0.4F}, {0.18F, 1.25F}, {0.4F, 1.68F}, {0.7F, 1.58F}};
    const PenPath crossbar{{-0.05F, 0.92F}, {0.3F, 0.95F}, {0.68F, 0.95F}};
    const float ascender = 1.72F;
    return {
        {'a',
         {0.96F,
          {{{0.16F, 0.84F}, {0.4F, 0.98F}, {0.62F, 0.78F}, {0.64F, 0.3F}, {0.7F, 0.04F}, {0.9F, 0.15F}},
           {{0.6F, 0.62F}, {0.2F, 0.45F}, {0.11F, 0.2F}, {0.28F, 0.03F}, {0.62F, 0.28F}}}}},
        {'b',
         {0.98F,
          {{{0, 1.62F}, {0.12F, 1.69F}, {0.15F, 1.4F}, {0.15F, 0.35F}, {0.24F, 0.1F}, {0.44F, 0.02F}},
           rightBowl}}},
        {'c', {0.8F, {leftBowl, cap}}},
        {'d',
         {0.98F, {leftBowl, {{0.02F, 1.52F}, {0.3F, 1.3F}, {0.68F, 0.86F}, {0.73F, 0.36F}, {0.46F, 0.02F}}}}},
        {'e',
         {0.84F,
          {leftBowl, {{0.38F, 0.98F}, {0.56F, 0.9F}, {0.66F, 0.72F}, {0.66F, 0.72F}, {0.16F, 0.44F}}}}},
        {'f', {0.7F, {tallHook, crossbar}}},
        {'g',
         {0.98F,
          {{{0.42F, 0.98F}, {0.15F, 0.78F}, {0.16F, 0.4F}, {0.38F, 0.22F}, {0.66F, 0.44F}},
           {{0.38F, 0.98F}, {0.65F, 0.92F}, {0.92F, 0.97F}},
           {{0.66F, 0.9F},
            {0.67F, 0.3F},
            {0.76F, -0.25F},
            {0.42F, -0.58F},
            {0.08F, -0.35F},
            {0.36F, 0.08F}}}}},
        {'h',
         {1,
          {stem(0.15F, ascender),
           {{0.15F, 0.68F}, {0.48F, 0.96F}, {0.74F, 0.65F}, {0.7F, 0.1F}, {0.44F, -0.3F}}}}},
        {'i', {0.52F, {stem(0.15F)}}},
        {'l', {0.52F, {stem(0.15F, ascender)}}},
        {'m', {1.56F, {stem(0.15F), arch(0.15F), arch(0.67F)}}},
        {'n', {1.04F, {stem(0.15F), arch(0.15F)}}},
        {'o', {0.97F, {leftBowl, rightBowl}}},
        {'p', {0.98F, {descender(0.15F), rightBowl, {{0.05F, 0.14F}, {0.46F, 0.02F}}}}},
        {'q', {1, {leftBowl, cap, descender(0.72F)}}},
        {'r', {0.76F, {stem(0.15F), {{0.15F, 0.66F}, {0.42F, 0.96F}, {0.66F, 0.87F}}}}},
        {'s', {0.58F, {tallHook, {{0, 0.9F}, {0.18F, 0.86F}}}}},
        {'t',
         {0.76F, {{{0.27F, 1.18F}, {0.18F, 0.8F}, {0.17F, 0.3F}, {0.36F, 0.03F}, {0.68F, 0.2F}}, crossbar}}},
        {'u',
         {1.06F,
          {{{0, 0.9F}, {0.12F, 0.97F}, {0.15F, 0.72F}, {0.16F, 0.25F}, {0.36F, 0.03F}, {0.69F, 0.3F}},
           stem(0.69F)}}},
        {'.', {0.45F, {{{0.2F, 0.5F}, {0.33F, 0.38F}}}}},
    };
}

} // namespace

const Letterform& letterform(char letter) {
    static const std::map<char, Letterform> alphabet = designAlphabet();
    return alphabet.at(letter);
}

} // namespace npc::demo
