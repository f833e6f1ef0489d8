find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)
# Debian's python3-* packages serve the system's interpreter, not one that comes first on the PATH.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

# Packs that are computed from physics, for a unit test and for the `verdicts` program.
add_library(physics STATIC physics/physics.cpp physics/senders.cpp physics/trial.cpp)
target_link_libraries(physics PUBLIC canvolt_library)
add_executable(verdicts measure/verdicts.cpp)
target_link_libraries(verdicts PRIVATE physics)

file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${sources})
precompile_headers(unit_tests)
target_link_libraries(unit_tests PRIVATE physics canvolt_library doctest::doctest rapidcheck)
target_compile_definitions(unit_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(unit_tests PRIVATE -O0)
set_source_files_properties(unit/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_test(NAME unit COMMAND unit_tests)

# These have builds of their own; here they are only compiled, for the warnings and the linter.
file(GLOB others CONFIGURE_DEPENDS embedding/*.cpp ${PROJECT_SOURCE_DIR}/man/examples/library/*.cpp)
add_library(compile_only OBJECT ${others})
target_link_libraries(compile_only PRIVATE canvolt_library)
target_compile_options(compile_only PRIVATE -O0)
set_target_properties(compile_only PROPERTIES UNITY_BUILD OFF)

add_subdirectory(fuzz)

# Programs that the command-line tests run beside canvolt.
foreach(program IN ITEMS phantoms library_values)
  add_executable(${program} measure/${program}.cpp)
  target_link_libraries(${program} PRIVATE canvolt_library)
endforeach()

function(add_pytest folder)
  cmake_parse_arguments(pytest "" "UNDER" "OPTIONS" ${ARGN})
  add_test(NAME ${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${pytest_UNDER} env CANVOLT=$<TARGET_FILE:canvolt> PYTHONDONTWRITEBYTECODE=1
                   ${SYSTEM_PYTHON} -m pytest -q -rs --capture=sys -p no:cacheprovider ${pytest_OPTIONS} tests/${folder})
endfunction()
# Many of these tests wait in real time, so more workers than cores still gain.
add_pytest(cli OPTIONS --numprocesses 3)
# Under emulation a sanitized binary is too slow to keep a bus's time.
if(NOT CANVOLT_SANITIZE)
  add_pytest(install)
  add_pytest(kernel UNDER ${PROJECT_SOURCE_DIR}/scripts/with-vcan)
  set_tests_properties(kernel PROPERTIES RUN_SERIAL ON)
endif()
