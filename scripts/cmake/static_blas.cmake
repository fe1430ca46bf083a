# Sets blas_archives to the archives of OpenBLAS and LAPACKE, if they can be linked. Loading the
# shared libraries takes most of a short run's start, and OpenBLAS then starts threads before the
# program can say that it wants none (see src/cli/jobs.c).
find_library(LANECHECK_LAPACKE_ARCHIVE liblapacke.a HINTS ${blas_LIBRARY_DIRS})
find_library(LANECHECK_OPENBLAS_ARCHIVE libopenblas.a HINTS ${blas_LIBRARY_DIRS})
mark_as_advanced(LANECHECK_LAPACKE_ARCHIVE LANECHECK_OPENBLAS_ARCHIVE)
if(NOT (LANECHECK_STATIC_BLAS AND LANECHECK_LAPACKE_ARCHIVE AND LANECHECK_OPENBLAS_ARCHIVE))
  return()
endif()

# Not every system has the Fortran run-time library that the archives need where a C linker looks.
include(CheckCSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES ${blas_INCLUDE_DIRS})
set(archives ${LANECHECK_LAPACKE_ARCHIVE} ${LANECHECK_OPENBLAS_ARCHIVE} gfortran Threads::Threads m)
set(CMAKE_REQUIRED_LIBRARIES ${archives})
check_c_source_compiles("#include <lapacke.h>
  int main(void) { return LAPACKE_zgesvd(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0); }"
                        LANECHECK_BLAS_ARCHIVES_LINK)
unset(CMAKE_REQUIRED_INCLUDES)
unset(CMAKE_REQUIRED_LIBRARIES)

if(LANECHECK_BLAS_ARCHIVES_LINK)
  # Linked first, they leave the shared libraries unneeded.
  set(blas_archives ${archives})
  target_compile_definitions(lanecheck PRIVATE LANECHECK_STATIC_BLAS)
endif()
