// Calls the library as a C++ program does. `.ci/capi` compiles and runs it.

#undef NDEBUG

#include <array>
#include <cassert>
#include <thread>
#include <vector>

#include <dbscan/algo.h>

// Three points in a row, and one far away, along the last axis.
template <int dim>
static void clusters_in() {
    std::vector<double> points(4 * dim);
    const double places[] = {0.0, 0.2, 0.4, 9.0};
    for (int i = 0; i < 4; i++) points[i * dim + dim - 1] = places[i];

    std::array<bool, 4> core;
    std::array<int, 4> scratch, cluster;
    assert(DBSCAN<dim>(4, points.data(), 0.3, 3, core.data(), scratch.data(), cluster.data()) == 0);
    assert((core == std::array<bool, 4>{{false, true, false, false}}));
    assert((cluster == std::array<int, 4>{{0, 0, 0, -1}}));

    assert(DBSCAN(dim, 4, points.data(), 9.0, 3, core.data(), cluster.data()) == DBSCAN_OK);
    assert((cluster == std::array<int, 4>{{0, 0, 0, 0}}));

    const int status = DBSCAN<dim>(4, points.data(), -1.0, 3, core.data(), nullptr, cluster.data());
    assert(status == DBSCAN_ERROR_EPSILON);
}

int main() {
    std::thread callers[] = {std::thread(clusters_in<1>), std::thread(clusters_in<3>),
                             std::thread(clusters_in<50>)};
    for (std::thread& caller : callers) caller.join();
}
