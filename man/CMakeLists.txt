install(FILES guide.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY examples/guide examples/station DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples USE_SOURCE_PERMISSIONS)

find_program(SCDOC scdoc)
if(NOT SCDOC)
  message(STATUS "scdoc is missing, so the manual is not built")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.scd)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM LAST_ONLY page)
  string(REGEX MATCH "[0-9]$" section ${page})
  add_custom_command(OUTPUT ${page}.gz DEPENDS ${source}
                     COMMAND ${SCDOC} < ${source} > ${page} COMMAND gzip -9nf ${page})
  list(APPEND pages ${page}.gz)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
endforeach()
add_custom_target(manual ALL DEPENDS ${pages})
