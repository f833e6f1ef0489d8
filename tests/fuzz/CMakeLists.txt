file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzzer ${sources})
target_link_libraries(fuzzer PRIVATE canvolt_library)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
