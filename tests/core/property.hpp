#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

namespace npc::test {

/// Checks a property on generated cases. The seed is fixed, unless RC_PARAMS gives another.
template <typename Property>
testing::AssertionResult holds(const Property& property) {
    setenv("RC_PARAMS", "seed=2025 max_success=200", 0);
    return testing::AssertionResult(rc::check(property));
}

} // namespace npc::test
