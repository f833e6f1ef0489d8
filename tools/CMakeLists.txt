find_package(CLI11 2 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB shared CONFIGURE_DEPENDS cli/*.cpp)
add_executable(canvolt ${sources} ${shared})
precompile_headers(canvolt)
target_include_directories(canvolt PRIVATE .)
set_target_properties(canvolt PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP subcommands)
set_source_files_properties(${shared} PROPERTIES UNITY_GROUP cli)
set_source_files_properties(cli/parser.cpp cli/completions.cpp PROPERTIES UNITY_GROUP command_line)
set_target_properties(canvolt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(canvolt PRIVATE CANVOLT_VERSION="${PROJECT_VERSION}")
target_link_libraries(canvolt PRIVATE canvolt_library CLI11::CLI11)
if(CANVOLT_SANITIZE)
  # Optimising CLI11 under the sanitizers takes a minute, and no hot loop is in this folder.
  target_compile_options(canvolt PRIVATE -O0)
else()
  # Scripts call canvolt in loops, and loading the shared C++ library would be most of a short run.
  target_link_options(canvolt PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed)
  # Loading libm would be another tenth. glibc's pow, exp and log pick their code by CPU at load time, and do not
  # link this way; sqrt, hypot and llround do.
  target_link_libraries(canvolt PRIVATE $<$<CONFIG:Release>:-l:libm.a>)
endif()
install(TARGETS canvolt)
configure_file(${PROJECT_SOURCE_DIR}/scripts/canvolt-log@.service.in canvolt-log@.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/canvolt-log@.service DESTINATION lib/systemd/system)
