#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#include "base/io/output.h"
#include "base/memory.h"
#include "base/os/pages.h"

/* Writes a file of a mock /proc or /sys under the scratch folder `root`. */
static void put(const char *root, const char *folder, const char *name, const char *text)
{
    lc_error error;
    char path[256];
    snprintf(path, sizeof path, "%s/%s", root, folder);
    assert_ok(output_make_folder(scratch_path(path), &error));
    snprintf(path, sizeof path, "%s/%s/%s", root, folder, name);
    scratch_file(path, text);
}

static void a_container_limits_memory(void **state)
{
    (void)state;
    put("v2", "sys/fs/cgroup", "memory.max", "3000000\n");
    assert_near(os_usable_memory(scratch_path("v2")), 3e6, 0);
    /* Docker with version 1 names the host's group, but mounts it as the top. */
    put("v1", "proc/self", "cgroup", "4:memory:/docker/abc\n");
    put("v1", "sys/fs/cgroup/memory", "memory.limit_in_bytes", "5000000\n");
    assert_near(os_usable_memory(scratch_path("v1")), 5e6, 0);
}

static void a_job_is_held_to_the_least_limit_above_it(void **state)
{
    (void)state;
    put("job", "proc/self", "cgroup", "0::/slurm/job_71/step_0\n");
    put("job", "sys/fs/cgroup/slurm/job_71/step_0", "memory.max", "max\n");
    assert_near(os_usable_memory(scratch_path("job")), os_usable_memory(scratch_path("none")), 0);
    put("job", "sys/fs/cgroup/slurm", "memory.max", "9000000\n");
    put("job", "sys/fs/cgroup/slurm/job_71", "memory.max", "7000000\n");
    put("job", "sys/fs/cgroup/slurm/job_7", "memory.max", "1000000\n");
    assert_near(os_usable_memory(scratch_path("job")), 7e6, 0);
    put("job", "sys/fs/cgroup/slurm/job_71/step_0", "memory.max", "6000000\n");
    assert_near(os_usable_memory(scratch_path("job")), 6e6, 0);
}

static void version_1_follows_the_memory_controller(void **state)
{
    (void)state;
    const char *name = "memory.limit_in_bytes";
    put("old", "proc/self", "cgroup", "5:memory,hugetlb:/slurm/job_7\n3:cpu:/memory\n0::/\n");
    put("old", "sys/fs/cgroup/memory", name, "9223372036854771712\n");
    put("old", "sys/fs/cgroup/memory/memory", name, "1000000\n");
    put("old", "sys/fs/cgroup/memory/slurm/job_7", name, "4000000\n");
    assert_near(os_usable_memory(scratch_path("old")), 4e6, 0);
}

static void work_is_refused_before_it_reaches_the_limit(void **state)
{
    (void)state;
    lc_error error;
    const double usable = os_usable_memory("");
    assert_ok(memory_check(0.79 * usable, "the work", &error));
    assert_refused(memory_check(0.81 * usable, "the work", &error), "the work needs");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_container_limits_memory),
        cmocka_unit_test(a_job_is_held_to_the_least_limit_above_it),
        cmocka_unit_test(version_1_follows_the_memory_controller),
        cmocka_unit_test(work_is_refused_before_it_reaches_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
