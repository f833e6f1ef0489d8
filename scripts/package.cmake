# The Debian package. scripts/package builds it, with the prefix /usr that the systemd unit needs.
find_program(GIT git)
execute_process(COMMAND ${GIT} log -1 "--format=%cn <%ce>;%cD" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                OUTPUT_VARIABLE last_commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT last_commit)
  message(STATUS "There is no commit to name a maintainer, so no package can be built")
  return()
endif()
list(GET last_commit 0 CPACK_PACKAGE_CONTACT)
list(GET last_commit 1 date)

# Debian requires this file. The history itself is in git.
file(WRITE ${PROJECT_BINARY_DIR}/changelog
     "canvolt (${PROJECT_VERSION}) unstable; urgency=medium\n\n  * Version ${PROJECT_VERSION}.\n\n"
     " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
execute_process(COMMAND gzip -9nf ${PROJECT_BINARY_DIR}/changelog)
install(FILES ${PROJECT_BINARY_DIR}/changelog.gz DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "can-utils, libsocketcan-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Decodes, scans, commissions, flashes, logs and checks ultracapacitor and\nbattery modules, over SocketCAN or from log files.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
