#include "reading_logs.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

struct TextForm {
    std::string header;
    std::string row;
};

/// Each row holds 18AB3401#0AC2.
std::vector<TextForm> text_forms() {
    return {
        {"", "(1700000000.250000) can0 18AB3401#0AC2\n"},
        {"", " (1700000000.250000)  can0  18AB3401   [2]  0A C2   '..'\n"},
        {"", "Mar 13 09:30:00 rig sh[41]:   can0  18AB3401   [2]  0A C2\n"},
        {"base hex\n", " 1.250000 1  18AB3401x  Rx d 2 0A C2  Length = 9\n"},
        {"base hex\n", " 1.250000 1  18AB3401x  Rx d 2 0A C2  ID = 413873153x\n"},
        {"", "1.250000 1R29 18AB3401 0A C2\n"},
        {"", " 1.250000  1  18AB3401x  Rx  2  0A C2   17\n"},
        {"", "10:00:12.120 -> Extended ID: 0x18AB3401  DLC: 2  Data: 0x0A 0xC2\n"},
        {";$FILEVERSION=2.1\n", " 17  1250.000 DT 1 18AB3401 Rx - 2 0A C2\n"},
        {"", "09:30:01:2500 Rx 1 0x18AB3401 x 2 0A C2\n"},
        {"", " 0  18AB3401 X  2  0A  C2  11.250000 R\n"},
        {"", "Timestamp: 1.250000 ID: 18ab3401 X Rx DL: 2 0a c2\n"},
        {"# Logger type: CL2000\nTimestamp;Type;ID;Data\n", "13T093001250;1;18ab3401;0ac2\n"},
        {"Time Stamp,ID,Extended,Bus,LEN,D1,D2,D3\n", "1250000,18AB3401,true,0,2,0A,C2,00\n"},
        {"timestamp,arbitration_id,extended,remote,error,dlc,data\n", "1.25,0x18ab3401,1,0,0,2,CsI=\n"},
    };
}

} // namespace

// A line that arrives byte by byte is never whole when the shapes are tried, so the format's parser gets it.
TEST_CASE("a line with any one character changed reads the same with and without its shape") {
    for (const auto& form : text_forms()) {
        const auto start = form.header + form.row + form.row + form.row;
        CHECK(read_log(start).frames() == "18AB3401#0AC2 18AB3401#0AC2 18AB3401#0AC2");
        for (std::size_t place = 0; place + 1 < form.row.size(); ++place) {
            for (const char letter : {'9', 'f', ' '}) {
                auto changed = form.row;
                changed[place] = letter;
                INFO(changed);
                const auto by_shape = read_log(start + changed);
                const auto parsed = read_log(start + changed, 1);
                CHECK(by_shape.lines == parsed.lines);
                CHECK(by_shape.complaints == parsed.complaints);
            }
        }
    }
}
