pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC lanecheck_core PkgConfig::cmocka)

# tests/FOLDER/.../test_NAME.c becomes the program and the test FOLDER_NAME.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source IN LISTS test_sources)
  string(REGEX REPLACE "^([^/]*).*/test_(.*)\\.c$" "\\1_\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# tests/cli/test_NAME.py runs the program as a user does.
file(GLOB program_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/test_*.py)
foreach(script IN LISTS program_tests)
  string(REGEX REPLACE "^test_(.*)\\.py$" "cli_\\1" name ${script})
  add_test(NAME ${name} COMMAND python3 -B -m unittest ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT LANECHECK=$<TARGET_FILE:lanecheck>)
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

add_executable(check_channel ${PROJECT_SOURCE_DIR}/docs/examples/check_channel.c)
target_compile_options(check_channel PRIVATE ${warnings})
target_link_libraries(check_channel PRIVATE lanecheck_shared)
add_test(NAME example_program COMMAND check_channel ${PROJECT_SOURCE_DIR}/data/examples/camera.yaml)
set_tests_properties(example_program PROPERTIES
                     PASS_REGULAR_EXPRESSION "insertion-loss +pass.*verdict: pass"
                     FAIL_REGULAR_EXPRESSION "Sanitizer")
