// The C++ form of DBSCAN, with the dimension as a template argument. It needs C++11.

#ifndef DBSCAN_ALGO_H
#define DBSCAN_ALGO_H

#include "capi.h"

// As the function in capi.h. The sixth argument, scratch space, is never used and may be null.
template <int dim>
int DBSCAN(int n, const double* points, double epsilon, int minPts, bool* coreFlag,
           int* /* scratch */, int* cluster) noexcept {
    static_assert(dim >= 1, "points need at least one coordinate");
    return DBSCAN(dim, n, const_cast<double*>(points), epsilon, minPts, coreFlag, cluster);
}

#endif
