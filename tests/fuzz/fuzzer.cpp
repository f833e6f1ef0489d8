// One libFuzzer binary for all parsers. FUZZ_TARGET names a folder of seeds/, and so the parser.
// An Error is a clear refusal; any other exception, and anything that a sanitizer sees, is a finding.

#include "target.hpp"

#include "canvolt/support/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace canvolt::fuzz;
    static const char* const name = std::getenv("FUZZ_TARGET");
    static const auto target = targets().at(name != nullptr && targets().contains(name) ? name : "");
    try {
        target({reinterpret_cast<const char*>(data), size});
    } catch (const canvolt::Error& refusal) {
        require(*refusal.what() != '\0');
    }
    return 0;
}
