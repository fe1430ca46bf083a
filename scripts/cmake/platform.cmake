# All that the build does differently on Linux, macOS and Windows. Sets:
#   other_system   the sub-folder of src/base/os, and of the tests, to leave out
#   blas_modules   the pkg-config modules that give CBLAS and LAPACKE
#   export_option  makes the shared library export its lc_ names alone, as `exports` lists them
add_compile_definitions(_XOPEN_SOURCE=700)
set(other_system windows)
set(blas_modules openblas)
set(exports ${PROJECT_SOURCE_DIR}/scripts/install/exports.map)
set(export_option LINKER:--version-script=${exports})

if(WIN32)
  set(other_system posix)
  add_compile_definitions(_WIN32_WINNT=0x0A00 __USE_MINGW_ANSI_STDIO=1)
  # GCC keeps AVX vectors on the stack as if it were aligned to 32 bytes, and here it has 16.
  add_compile_options($<$<C_COMPILER_ID:GNU>:-Wa,-muse-unaligned-vector-move>)
  # mingw-w64's isnan() and its kin pass a double as a float, in a branch that is not taken.
  add_compile_options(-Wno-float-conversion)
  # The 8 MB that a thread has on Linux.
  add_link_options(LINKER:--stack,8388608)
elseif(APPLE)
  # _XOPEN_SOURCE alone hides _SC_PHYS_PAGES.
  add_compile_definitions(_DARWIN_C_SOURCE)
  add_link_options(LINKER:-dead_strip_dylibs)
  set(export_option LINKER:-exported_symbol,_lc_*)
else()
  # Debian builds OpenBLAS without its LAPACKE.
  list(APPEND blas_modules lapacke)
  add_link_options(LINKER:--as-needed)
endif()
