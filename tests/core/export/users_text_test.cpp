#include "core/export/table.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {
namespace {

TEST(Csv, KeepsTextAsText) {
    const Table table{{"name", "value"},
                      {{"=SUM(A1)", -0.5}, {"a,\"b\"\né", std::optional<double>()}, {" @x", 1e-20}}};
    EXPECT_EQ(csvText(table), "name,value\n'=SUM(A1),-0.5\n\"a,\"\"b\"\"\né\",\n' @x,1e-20\n");
}

TEST(FileNames, AreNeverPaths) {
    EXPECT_EQ(safeFileName("<b>=1+1</b> ../é"), "_b_=1+1__b_ _._é");
    EXPECT_EQ(safeFileName(".."), "__");
    EXPECT_EQ(safeFileName(""), "_");
}

} // namespace
} // namespace npc::test
