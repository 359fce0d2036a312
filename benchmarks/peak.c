/* Independent multiply-adds on registers: the most that a core can do. Returns their number. */
#include "simd.h"

enum { CHAINS = 12 };

double spin(int passes) {
    volatile double unknown = 0.5;
    volatile vec result;
    vec chain[CHAINS], half = splat(unknown);
    for (int i = 0; i < CHAINS; i++) chain[i] = splat(unknown + i);
    for (int pass = 0; pass < passes; pass++)
        for (int i = 0; i < CHAINS; i++) chain[i] = chain[i] * half + half;
    for (int i = 0; i < CHAINS; i++) result = chain[i];
    (void)result;
    return (double)passes * CHAINS * LANES;
}
