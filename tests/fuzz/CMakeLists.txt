file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(fuzz_targets OBJECT ${sources})
target_link_libraries(fuzz_targets PUBLIC canvolt_library)
set_target_properties(fuzz_targets PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
if(NOT CANVOLT_FUZZ)
  target_compile_options(fuzz_targets PRIVATE -O0)
endif()

# Only clang has libFuzzer. Any other build just compiles the targets, for the warnings and the linter.
if(NOT (CANVOLT_FUZZ OR CANVOLT_SANITIZE) OR NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()
add_executable(fuzzer)
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

# Given files and not folders, libFuzzer runs each of them once.
add_test(NAME seeds WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/seeds
         COMMAND sh -c "for target in *; do FUZZ_TARGET=$target \"$0\" $target/* 2>\"$1\" || { cat \"$1\"; exit 1; }; done"
                 $<TARGET_FILE:fuzzer> ${CMAKE_CURRENT_BINARY_DIR}/seeds.log)
