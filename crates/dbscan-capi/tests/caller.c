/* Calls the library as a C program does. `.ci/capi` compiles and runs it. */

#define _POSIX_C_SOURCE 200809L
#undef NDEBUG

#include <assert.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <dbscan/capi.h>

static void a_border_point_is_no_bridge(void) {
    double points[] = {0, 1, 2, 3, 13, 23, 24, 25, 26, 99};
    const int expected[] = {0, 0, 0, 0, 0, 1, 1, 1, 1, -1};
    const bool expected_core[] = {1, 1, 1, 1, 0, 1, 1, 1, 1, 0};
    bool core[10];
    int cluster[10];
    assert(DBSCAN(1, 10, points, 10, 4, core, cluster) == DBSCAN_OK);
    assert(memcmp(cluster, expected, sizeof cluster) == 0);
    assert(memcmp(core, expected_core, sizeof core) == 0);
}

static void bad_arguments_get_their_codes_and_write_nothing(void) {
    double points[] = {0, 1}, holed[] = {0, NAN};
    bool core[] = {true, false};
    int cluster[] = {7, 8};
    assert(DBSCAN(0, 2, points, 1, 1, core, cluster) == DBSCAN_ERROR_DIMENSION);
    assert(DBSCAN(-1, 2, points, 1, 1, core, cluster) == DBSCAN_ERROR_DIMENSION);
    assert(DBSCAN(1, -2, points, 1, 1, core, cluster) == DBSCAN_ERROR_COUNT);
    assert(DBSCAN(INT_MAX, INT_MAX, points, 1, 1, core, cluster) == DBSCAN_ERROR_COUNT);
    assert(DBSCAN(1, 2, NULL, 1, 1, core, cluster) == DBSCAN_ERROR_POINTER);
    assert(DBSCAN(1, 2, points, 1, 1, NULL, cluster) == DBSCAN_ERROR_POINTER);
    assert(DBSCAN(1, 2, points, 1, 1, core, NULL) == DBSCAN_ERROR_POINTER);
    assert(DBSCAN(1, 2, points, 0, 1, core, cluster) == DBSCAN_ERROR_EPSILON);
    assert(DBSCAN(1, 2, points, NAN, 1, core, cluster) == DBSCAN_ERROR_EPSILON);
    assert(DBSCAN(1, 2, points, 1, 0, core, cluster) == DBSCAN_ERROR_MIN_POINTS);
    assert(DBSCAN(1, 2, points, 1, -1, core, cluster) == DBSCAN_ERROR_MIN_POINTS);
    assert(DBSCAN(1, 2, holed, 1, 1, core, cluster) == DBSCAN_ERROR_NOT_FINITE);
    assert(core[0] && !core[1] && cluster[0] == 7 && cluster[1] == 8);
}

static void no_points_need_no_memory(void) {
    assert(DBSCAN(2, 0, NULL, 1, 1, NULL, NULL) == DBSCAN_OK);
}

static void runs_of_a_hundred_are_clusters(void) {
    enum { N = 20000 };
    static double points[N];
    static bool core[N];
    static int cluster[N];
    for (int i = 0; i < N; i++) points[i] = i + i / 100;
    assert(DBSCAN(1, N, points, 1, 2, core, cluster) == DBSCAN_OK);
    for (int i = 0; i < N; i++) assert(core[i] && cluster[i] == i / 100);
}

static void a_forked_child_can_call_it_too(void) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        runs_of_a_hundred_are_clusters();
        _exit(0);
    }
    assert(waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    a_border_point_is_no_bridge();
    bad_arguments_get_their_codes_and_write_nothing();
    no_points_need_no_memory();
    runs_of_a_hundred_are_clusters();
    a_forked_child_can_call_it_too();
    return 0;
}
