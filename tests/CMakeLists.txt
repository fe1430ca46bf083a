# tests/cli/test_NAME.py runs the program as a user does.
file(GLOB program_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/test_*.py)
if(CMAKE_CROSSCOMPILING OR WIN32)
  set(program_tests "") # they need a POSIX system that can run the program
endif()
foreach(script IN LISTS program_tests)
  string(REGEX REPLACE "^test_(.*)\\.py$" "cli_\\1" name ${script})
  add_test(NAME ${name} COMMAND python3 -B -m unittest ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
                       "LANECHECK=$<TARGET_FILE:lanecheck>;CMAKE=${CMAKE_COMMAND};CC=${CMAKE_C_COMPILER}")
endforeach()

add_executable(check_channel ${PROJECT_SOURCE_DIR}/docs/examples/check_channel.c)
target_compile_options(check_channel PRIVATE ${warnings})
target_link_libraries(check_channel PRIVATE lanecheck_shared)
add_test(NAME example_program COMMAND check_channel ${PROJECT_SOURCE_DIR}/data/examples/camera.yaml)
set_tests_properties(example_program PROPERTIES
                     PASS_REGULAR_EXPRESSION "insertion-loss +pass.*verdict: pass"
                     FAIL_REGULAR_EXPRESSION "Sanitizer")

# Written against the headers of release 1.0.0, and linked to today's shared library.
add_executable(compatibility_program compatibility/program.c)
target_include_directories(compatibility_program BEFORE PRIVATE compatibility/1.0.0/include)
# The same source must also compile against today's headers.
add_executable(compatibility_source compatibility/program.c)
foreach(name compatibility_program compatibility_source)
  target_compile_options(${name} PRIVATE ${warnings})
  target_link_libraries(${name} PRIVATE lanecheck::lanecheck m)
  add_test(NAME ${name} COMMAND ${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}_output
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/1.0.0)
endforeach()

pkg_check_modules(cmocka IMPORTED_TARGET cmocka)
if(NOT cmocka_FOUND)
  message(STATUS "cmocka was not found, so the unit tests are left out")
  return()
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC lanecheck_core PkgConfig::cmocka)

# tests/FOLDER/.../test_NAME.c becomes the program and the test FOLDER_NAME. Those in a folder
# named posix or windows are for that system alone.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
list(FILTER test_sources EXCLUDE REGEX "/${other_system}/")
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "^([^/]*).*/test_(.*)\\.c$" "\\1_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# tests/fuzz/fuzz_NAME.c is a libFuzzer target, which scripts/fuzz runs.
if(LANECHECK_FUZZ)
  file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
  foreach(source IN LISTS fuzz_sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(${name} PRIVATE test_support -fsanitize=fuzzer)
  endforeach()
endif()
