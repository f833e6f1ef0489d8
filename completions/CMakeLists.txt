# The program writes its own completions, so they cannot fall behind its options.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "No shell completions: set CMAKE_CROSSCOMPILING_EMULATOR, so that the build can run canvolt")
  return()
endif()

foreach(shell bash zsh fish)
  add_custom_command(OUTPUT canvolt.${shell} COMMAND canvolt --completions ${shell} > canvolt.${shell} DEPENDS canvolt)
endforeach()
add_custom_target(completions ALL DEPENDS canvolt.bash canvolt.zsh canvolt.fish)

set(built ${CMAKE_CURRENT_BINARY_DIR})
install(FILES ${built}/canvolt.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME canvolt)
install(FILES ${built}/canvolt.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _canvolt)
install(FILES ${built}/canvolt.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
