"""The build follows CMake's conventions. These only configure, or compile a few files."""

import os
import subprocess

from program import TOP, ProgramCase

PARENT = """
cmake_minimum_required(VERSION 3.20)
project(parent LANGUAGES C)
include(CTest)
add_subdirectory("{top}" lanecheck)
add_executable(mine "{top}/docs/examples/check_channel.c")
target_link_libraries(mine PRIVATE lanecheck::lanecheck)
message(STATUS "type=[${{CMAKE_BUILD_TYPE}}] contact=[${{CPACK_PACKAGE_CONTACT}}]")
"""
MISSING_FILE = """
#include <errno.h>
#include <stdio.h>
#include "base/error.h"
int main(void)
{
    lc_error error;
    errno = ENOENT;
    error_describe_system(&error, "a", "open it");
    return puts(error.message) < 0;
}
"""
CC = os.environ.get("CC", "cc")


class Conventions(ProgramCase):
    def call(self, *words):
        done = subprocess.run(
            words, cwd=self.folder, capture_output=True, text=True, check=False
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def configure(self, source, *options):
        cmake = os.environ.get("CMAKE", "cmake")
        options = ("-GNinja", "-DLANECHECK_STATIC_BLAS=OFF", *options)
        return self.call(cmake, "-S", source, "-B", "build", *options)

    def has_target(self, name):
        return (
            f"\nbuild {name}: phony" in (self.folder / "build/build.ninja").read_text()
        )

    def test_the_tests_can_be_left_out(self):
        for options in (
            ["-DBUILD_TESTING=OFF"],
            ["-DBUILD_TESTING=ON", "-DLANECHECK_TESTS=OFF"],
        ):
            self.configure(TOP, *options)
            self.assertTrue(self.has_target("lanecheck_shared"))
            self.assertFalse(self.has_target("check_channel"))
        hides = '#!/bin/sh\ncase $* in *cmocka*) exit 1;; esac\nexec pkg-config "$@"\n'
        script = self.folder / self.write("without-cmocka", hides)
        script.chmod(0o755)
        self.configure(TOP, "-DLANECHECK_TESTS=ON", f"-DPKG_CONFIG_EXECUTABLE={script}")
        self.assertTrue(self.has_target("check_channel"))
        self.assertFalse(self.has_target("test_support"))

    def test_a_parent_project_keeps_its_settings(self):
        self.write("CMakeLists.txt", PARENT.format(top=TOP))
        self.assertIn("type=[] contact=[]", self.configure("."))
        self.assertFalse(self.has_target("check_channel"))
        self.assertEqual(list(self.folder.rglob("CPack*")), [])
        self.call("ninja", "-C", "build", f"{TOP}/docs/examples/check_channel.c^")

    def test_errors_keep_their_text_with_gnu_source(self):
        sources = [TOP / "src/base/error.c", *TOP.glob("src/base/os/*.c")]
        sources += TOP.glob("src/base/os/posix/*.c")
        flags = ["-std=c11", "-D_XOPEN_SOURCE=700", "-D_GNU_SOURCE", "-Wall", "-Werror"]
        flags += [f"-I{TOP}/src", f"-I{TOP}/include"]
        self.call(CC, *flags, self.write("a.c", MISSING_FILE), *sources, "-lm")
        self.assertEqual(
            self.call("./a.out"), "a: cannot open it: No such file or directory\n"
        )
