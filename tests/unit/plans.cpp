#include "canvolt/commission/plan.hpp"
#include "canvolt/support/error.hpp"

#include <doctest/doctest.h>

#include <ostream>

using namespace canvolt;

namespace {

/// Its rows, or its error.
std::string read_plan(std::string_view content) {
    try {
        const Families families;
        std::vector<std::string> rows;
        for (const auto& row : parse_plan(content, "p", families))
            rows.push_back(text("{}>{}", to_string(row.device), to_string(row.to)));
        return join(rows, " ");
    } catch (const Error& error) {
        return error.what();
    }
}

} // namespace

TEST_CASE("a plan reads the same however a spreadsheet saved it") {
    const Families families;
    for (const auto* content :
         {"device,new\nmaxwell:1,2\nioxus@7,1.50\n",
          "Rack 7;;\n;;\nNote;NEW;Device\n\"a;\nb\";2,00;MAXWELL:1\n;;\n;\"ioxus:1.50\";Ioxus@7",
          "sep=\t\n\"Device\"\t\"New\"\n maxwell:1 \t 2\nioxus@7\t1,50\n"}) {
        const auto plan = parse_plan(content, "p", families);
        REQUIRE(plan.size() == 2);
        CHECK(to_string(plan[0].device) + to_string(plan[0].to) + to_string(plan[1].device) +
                  to_string(plan[1].to) ==
              "maxwell:12ioxus@71.50");
    }
    CHECK_THROWS_WITH(parse_plan("device;new\n\n1,5E+11;3\n", "p", families),
                      doctest::Contains("p:3: '1,5E+11' is a serial that a spreadsheet"));
    CHECK_THROWS_WITH(parse_plan("serial,id\n", "p", families), doctest::Contains("no header row"));
}

TEST_CASE("what may be a row is never passed over") {
    const auto stops = [](std::string_view content, std::string_view start) {
        INFO(content, " gives ", read_plan(content));
        CHECK(read_plan(content).starts_with(start));
    };
    stops("device,new,note\nmaxwell:1,5,\"top\nmaxwell:3,6,low\n", "p:2: a quote is opened here and never");
    stops("device,new,\"note\nmaxwell:1,5\n", "p:1: a quote is opened here and never");
    stops("device,new,note\nmaxwell:1,5,\"top\nmaxwell:3,6,\"low\n",
          "p:2: a quote that is opened here also encloses");
    stops("note,device,new\n\"top,maxwell:1,5\nlow\",maxwell:3,6\n",
          "p:2: a quote that is opened here also encloses");
    for (const auto* row : {"#REF!,5", "#N/A,", "maxwell:1,#NV", "Err:502,5", "\"#NAME?\",\"#NAME?\""})
        stops(text("device,new\n\n{}\nmaxwell:3,6\n", row), "p:3: '");
    for (const auto* row :
         {"#maxwell:1,5", " ## Maxwell@015E20440700 , 5 # old", "\"#maxwell:1\",5", "#,maxwell:1,5",
          "#maxwell:1;5", "#maxwel:1,5", "#maxwell:1,", "########,5", "#ISIMU!,5"})
        stops(text("device,new\n{}\nmaxwell:3,6\n", row), "p:2: this line starts with #");
    stops("pos,device,new\n#1,maxwell:1,5\n", "p:2: this line starts with #");
    stops("new,device\n#5,maxwell:1\n", "p:2: this line starts with #");
    stops("maxwell:1,5\ndevice,new\nmaxwell:3,6\n", "p:1: this row is above the header");
    stops("device,new\n,,maxwell:1,5\n", "p:2: 'maxwell:1' names a device outside");
    stops("device,new\nmaxwell:1,5,maxwell:3,6\n", "p:2: 'maxwell:3' names a device outside");
    stops("pos,device,new\n#1,,5\n", "p:2: this line starts with #");
    stops("device,new,Device,New\nmaxwell:1,5,,\nmaxwell:2,7,maxwell:3,6\n", "p:3: 'maxwell:3' is in a second");
    stops("device,new\nmaxwell:1,5\ndevice,shelf,new\nmaxwell:3,2,6\n", "p:3: this header has other columns");
    stops(text("device,new\nmaxwell:1,5\n{}maxwell:3,6\n", '\0'), "p:3: '\\x00maxwell:3' holds a NUL");
    stops("pos,device,new\n1;maxwell:1;5\n", "p:2: '1;maxwell:1;5' names a device outside");
}

TEST_CASE("plain comments and notes stop nothing") {
    for (const auto* line :
         {"# rack 2, top", "# shelf, 2", "# maxwell:3, the top one", "# the 19\" rack", "########", "#",
          "# 2024-01-05,,", "\"# rack 2, top\",,", "# top,\"left", "# row 1 stays", ",,spare"}) {
        INFO(line);
        CHECK(read_plan(text("{0}\ndevice,new,note\n{0}\nmaxwell:1,5,\"two,\nlines\"\n{0}", line)) ==
              "maxwell:1>5");
    }
    CHECK(read_plan("#,device,new,was\n1,maxwell:1,5,maxwell:7\n2,maxwell:3,6,#REF!") ==
          "maxwell:1>5 maxwell:3>6");
}
