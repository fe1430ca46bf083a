# What scikit-build-core puts in the wheel beside the Python files: the library and the program.
cmake_minimum_required(VERSION 3.20)
project(lanecheck_python LANGUAGES C)

add_subdirectory(.. lanecheck)

# A wheel cannot hold the symbolic links of a versioned library.
set_property(TARGET lanecheck_shared PROPERTY VERSION)
set_property(TARGET lanecheck_shared PROPERTY SOVERSION)
set_target_properties(lanecheck_shared lanecheck PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS lanecheck_shared LIBRARY DESTINATION lanecheck)
install(TARGETS lanecheck RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
