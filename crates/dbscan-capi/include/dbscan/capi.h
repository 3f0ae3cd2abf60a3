/* Exact parallel DBSCAN, for C99 and later, and for C++. Link with -ldbscan_capi. */

#ifndef DBSCAN_CAPI_H
#define DBSCAN_CAPI_H

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

/* What DBSCAN returns. */
enum {
    DBSCAN_OK = 0,
    DBSCAN_ERROR_DIMENSION = 1,  /* dim is below 1 */
    DBSCAN_ERROR_COUNT = 2,      /* n is negative, or n * dim doubles cannot be addressed */
    DBSCAN_ERROR_POINTER = 3,    /* a pointer is null or misaligned, and n is not 0 */
    DBSCAN_ERROR_EPSILON = 4,    /* epsilon is not a finite number above 0 */
    DBSCAN_ERROR_MIN_POINTS = 5, /* minPts is below 1 */
    DBSCAN_ERROR_NOT_FINITE = 6, /* a coordinate is NaN or infinite */
    DBSCAN_ERROR_INTERNAL = 7    /* no thread could be started, or the library has a fault */
};

/*
 * Clusters n points by Euclidean distance.
 *
 * points    n * dim coordinates, one point after another; only read
 * epsilon   points at most this far apart are neighbours
 * minPts    the neighbours that make a point core, itself included
 * coreFlag  receives n flags: whether each point is core
 * cluster   receives n labels: clusters from 0, and -1 for noise
 *
 * After an error nothing has been written. Any number of threads may call it at once.
 */
int DBSCAN(int dim, int n, double* points, double epsilon, int minPts, bool* coreFlag, int* cluster);

#ifdef __cplusplus
}
#endif

#endif
