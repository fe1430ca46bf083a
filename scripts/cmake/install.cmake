# What `cmake --install` and `cpack` deliver.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(parts ${PROJECT_SOURCE_DIR}/scripts/install)

install(TARGETS lanecheck)
install(TARGETS lanecheck_shared EXPORT lanecheck INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(NOT WIN32)
  install(PROGRAMS scripts/slurm-batch TYPE BIN RENAME lanecheck-slurm-batch)
endif()
install(DIRECTORY include/lanecheck TYPE INCLUDE)
install(DIRECTORY data/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/lanecheck)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES ${parts}/completion.bash RENAME lanecheck
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lanecheck)
write_basic_package_version_file(lanecheck-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lanecheck NAMESPACE lanecheck:: FILE lanecheck-config.cmake
        DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/lanecheck-config-version.cmake DESTINATION ${package_folder})

# Relative paths keep the file true under `--prefix`, DESTDIR and cpack.
set(pkgconfig_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pkgconfig_to_prefix ${pkgconfig_folder} ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pkgconfig_to_headers ${pkgconfig_folder} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${parts}/lanecheck.pc.in lanecheck.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/lanecheck.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(runnable_program "")
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  set(runnable_program ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:lanecheck>)
endif()
add_custom_command(
  OUTPUT lanecheck.1
  COMMAND ${CMAKE_COMMAND} "-DPROGRAM=${runnable_program}" -DVERSION=${PROJECT_VERSION}
          -DTEMPLATE=${parts}/lanecheck.1.in -DOUTPUT=${PROJECT_BINARY_DIR}/lanecheck.1
          -P ${CMAKE_CURRENT_LIST_DIR}/man_page.cmake
  DEPENDS lanecheck ${parts}/lanecheck.1.in ${CMAKE_CURRENT_LIST_DIR}/man_page.cmake
  VERBATIM)
add_custom_target(man_page ALL DEPENDS lanecheck.1)
install(FILES ${PROJECT_BINARY_DIR}/lanecheck.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

if(NOT top_level)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lanecheck project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Reads Touchstone files, cascades them, holds the channel against MIPI masks
and simulates its equalised eye. Includes the C library and its headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
include(CPack)
