install(FILES canvolt.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME canvolt)
install(FILES canvolt.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions RENAME _canvolt)
install(FILES canvolt.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)

# The scripts are kept in the repository so that a cross build has them. A test fails when they are stale.
add_custom_target(completions
  COMMAND canvolt --completions bash > canvolt.bash
  COMMAND canvolt --completions zsh > canvolt.zsh
  COMMAND canvolt --completions fish > canvolt.fish
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
