find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
# These two are used as headers only.
find_package(tomlplusplus 3 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(socketcan REQUIRED IMPORTED_TARGET libsocketcan)

# By pattern, so that a new family needs no line here.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS canvolt/*.cpp)
add_library(canvolt_library STATIC ${sources})
precompile_headers(canvolt_library)
# With CMAKE_UNITY_BUILD a folder and its subfolders compile as one file, so their private names must differ.
# Most of the time for a small file goes on the standard library's templates, and so does clang-tidy's.
set_target_properties(canvolt_library PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/canvolt)
  if(NOT CANVOLT_SMALL_UNITS)
    string(REGEX REPLACE "/.*" "" folder ${folder})
  endif()
  string(MAKE_C_IDENTIFIER ${folder} group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
set_source_files_properties(canvolt/support/fmt_runtime.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            SKIP_PRECOMPILE_HEADERS ON)
# toml++ is used as headers only. They compile slowly, so the one file that includes them stays out of its folder's.
set_source_files_properties(canvolt/commission/rack/file/toml_value.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(canvolt_library PRIVATE
                      "$<BUILD_INTERFACE:PkgConfig::socketcan;Threads::Threads;ZLIB::ZLIB>")
set_target_properties(canvolt_library PROPERTIES OUTPUT_NAME canvolt)
target_include_directories(canvolt_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
# Only fmt's headers: support/fmt_runtime.cpp compiles the rest, and says why.
target_include_directories(canvolt_library SYSTEM PUBLIC
                           "$<BUILD_INTERFACE:$<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>>")

# A program that uses only the decoder needs none of the libraries above once the rest is dropped.
target_link_options(canvolt_library INTERFACE LINKER:--gc-sections)
set_target_properties(canvolt_library PROPERTIES EXPORT_NAME canvolt POSITION_INDEPENDENT_CODE ON)
target_compile_features(canvolt_library INTERFACE cxx_std_17)
install(TARGETS canvolt_library EXPORT canvolt INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES canvolt/canvolt.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/canvolt)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(canvolt-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES canvolt-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/canvolt-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/canvolt)
install(EXPORT canvolt NAMESPACE canvolt:: FILE canvolt-targets.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/canvolt)

# Relative to the file itself, so that it is right under any `cmake --install --prefix`.
file(RELATIVE_PATH headers_from_libdir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(canvolt.pc.in canvolt.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/canvolt.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
