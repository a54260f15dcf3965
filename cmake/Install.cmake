include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pexsbm)
install(TARGETS pexsbm EXPORT pexsbm)
install(FILES runner/library/pexsbm/pexsbm.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/pexsbm)
# The shared library keeps its dependencies to itself, so the exported target is the whole package.
install(EXPORT pexsbm NAMESPACE pexsbm:: FILE pexsbm-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(pexsbm-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pexsbm-config-version.cmake DESTINATION ${package_folder})
install(FILES README.md CHANGELOG.md CONTRIBUTING.md CITATION.cff LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

if(PEXSBM_BUILD_PROGRAM)
  add_custom_command(
    OUTPUT pexsbm.1 pexsbm.bash
    COMMAND pexsbm_program --manual-page > pexsbm.1
    COMMAND pexsbm_program --bash-completion > pexsbm.bash
    DEPENDS pexsbm_program)
  add_custom_target(reference ALL DEPENDS pexsbm.1 pexsbm.bash)
  install(TARGETS pexsbm_program)
  # On a cluster the libraries lie in modules that a batch job may not have loaded.
  # It is built with that path, since CMake would else leave room for it by an empty entry, which
  # means the working directory.
  set_target_properties(pexsbm_program PROPERTIES
    INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
  install(PROGRAMS scripts/export_paper_data.R DESTINATION ${CMAKE_INSTALL_DATADIR}/pexsbm)
  install(FILES ${PROJECT_BINARY_DIR}/pexsbm.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/pexsbm.bash RENAME pexsbm
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pexsbm developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Fits partially exchangeable stochastic block models and runs replicated studies of them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
