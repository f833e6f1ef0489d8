cmake_minimum_required(VERSION 3.22)
project(canvolt VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Command-line tools for energy-storage modules on a CAN bus")

option(CANVOLT_TESTS "Build the tests" OFF)
option(CANVOLT_SANITIZE "Build with ASan and UBSan" OFF)
option(CANVOLT_FUZZ "Build the libFuzzer targets and nothing else; needs clang" OFF)
option(CANVOLT_PRECOMPILE "Precompile the standard headers and fmt" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one file, in a third of the time" ON)
option(CANVOLT_SMALL_UNITS "In a unity build, compile each subfolder apart: a slower build, but quicker rebuilds" OFF)
option(CANVOLT_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# GCC 12 at -O3 warns falsely inside std::string, and -O2 is as fast here.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-ffunction-sections -fdata-sections)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
                    $<$<CXX_COMPILER_ID:GNU>:-Wzero-as-null-pointer-constant>
                    $<$<BOOL:${CANVOLT_WERROR}>:-Werror>)
if(CANVOLT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(CANVOLT_SANITIZE OR CANVOLT_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(fmt 8 REQUIRED)

# Parsing these is most of the time that a small file takes to compile.
function(precompile_headers target)
  if(CANVOLT_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <chrono> <deque> <functional> <map> <memory>
                              <optional> <set> <span> <string> <unordered_map> <vector> <fmt/core.h> ${ARGN})
  endif()
endfunction()

include(GNUInstallDirs)
add_subdirectory(lib)
if(CANVOLT_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()
add_subdirectory(tools)
add_subdirectory(man)
add_subdirectory(completions)
include(scripts/package.cmake)
if(CANVOLT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
