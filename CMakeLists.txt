cmake_minimum_required(VERSION 3.20)
project(lanecheck VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "Checks MIPI D-PHY and C-PHY channels against loss, crosstalk and eye masks")

# Under add_subdirectory(), the build type, tests, installation and packaging are the parent's.
string(COMPARE EQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" top_level)
if(top_level)
  option(BUILD_TESTING "Build the tests" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

option(LANECHECK_TESTS "Build lanecheck's tests, unless BUILD_TESTING is off" ${top_level})
option(LANECHECK_INSTALL "Add lanecheck's files to the installation" ${top_level})
option(LANECHECK_STATIC_BLAS "Link OpenBLAS into the program, which then starts sooner" ON)
option(LANECHECK_WERROR "Treat warnings as errors" OFF)
option(LANECHECK_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(LANECHECK_FUZZ "Build the libFuzzer targets, with the sanitizers (needs clang)" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include(scripts/cmake/platform.cmake)

if(LANECHECK_SANITIZE OR LANECHECK_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

set(warnings -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)
# `omp simd` is a hint, and clang warns of each one that it cannot take, as under a sanitizer.
list(APPEND warnings $<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
if(LANECHECK_WERROR)
  list(APPEND warnings -Werror)
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET fftw3 yaml-0.1 jansson>=2.11 zlib libxxhash)
pkg_check_modules(blas REQUIRED IMPORTED_TARGET ${blas_modules})

# Profiles, materials and plot templates are compiled in, so the program runs from anywhere.
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     data/*.yaml plots/*.gp plots/*.css plots/*.js plots/*.html)
list(FILTER embedded EXCLUDE REGEX "^data/examples/")
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/embedded_files.c
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.c
          -P scripts/cmake/embed.cmake
  DEPENDS ${embedded} scripts/cmake/embed.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$|/src/base/os/${other_system}/[^/]*$")
add_library(lanecheck_objects OBJECT ${library_sources} ${PROJECT_BINARY_DIR}/embedded_files.c)
target_include_directories(lanecheck_objects PUBLIC include PRIVATE src)
set_property(SOURCE src/base/version.c PROPERTY COMPILE_DEFINITIONS LANECHECK_VERSION="${PROJECT_VERSION}")
# GCC's default complex product calls a library routine to rescue infinities, which no input has.
target_compile_options(lanecheck_objects PRIVATE ${warnings} -fno-math-errno
                       $<$<C_COMPILER_ID:GNU>:-fcx-fortran-rules>)
target_link_libraries(lanecheck_objects
                      PUBLIC PkgConfig::libraries PkgConfig::blas OpenMP::OpenMP_C Threads::Threads m)

if(LANECHECK_FUZZ)
  # Only the folders that read text guide the fuzzer: its counters slow numerical loops badly.
  set(reading_sources ${library_sources})
  list(FILTER reading_sources INCLUDE REGEX
       "/src/(base|touchstone|ibis|channel|model/datasheet|board/(kicad|route))/")
  set_source_files_properties(${reading_sources} PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endif()

# The tests link this one, as they reach functions that the shared library hides.
add_library(lanecheck_core STATIC EXCLUDE_FROM_ALL)
target_link_libraries(lanecheck_core PUBLIC lanecheck_objects)

add_library(lanecheck_shared SHARED)
add_library(lanecheck::lanecheck ALIAS lanecheck_shared)
target_link_libraries(lanecheck_shared PRIVATE lanecheck_objects)
target_include_directories(lanecheck_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_options(lanecheck_shared PRIVATE ${export_option})
set_target_properties(lanecheck_shared PROPERTIES OUTPUT_NAME lanecheck EXPORT_NAME lanecheck
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LINK_DEPENDS ${exports})

file(GLOB program_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(lanecheck ${program_sources})
target_include_directories(lanecheck PRIVATE src)
target_compile_options(lanecheck PRIVATE ${warnings})
include(scripts/cmake/static_blas.cmake)
target_link_libraries(lanecheck PRIVATE ${blas_archives} lanecheck_objects)

if(LANECHECK_INSTALL)
  include(scripts/cmake/install.cmake)
endif()

if(LANECHECK_TESTS AND (BUILD_TESTING OR NOT DEFINED BUILD_TESTING))
  enable_testing()
  add_subdirectory(tests)
endif()
