find_package(CLI11 2 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(canvolt ${sources})
set_target_properties(canvolt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(canvolt PRIVATE CANVOLT_VERSION="${PROJECT_VERSION}")
target_link_libraries(canvolt PRIVATE canvolt_library CLI11::CLI11)
if(NOT CANVOLT_SANITIZE)
  # Scripts call canvolt in loops, and loading the shared C++ library would be most of a short run.
  target_link_options(canvolt PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections LINKER:--as-needed)
endif()
install(TARGETS canvolt)
configure_file(canvolt-log@.service.in canvolt-log@.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/canvolt-log@.service DESTINATION lib/systemd/system)
