/* Tables with an entry for each pair of angles that one side's flippers may take. */
#ifndef TRV_CONTROL_ANGLE_PAIRS_H
#define TRV_CONTROL_ANGLE_PAIRS_H

#include "core/geometry.h"

enum { TRV_ANGLES = 16 };

#define TRV_LOWEST_ANGLE (-60 * TRV_DEGREE)
#define TRV_ANGLE_STEP (10 * TRV_DEGREE)

/* The angles that are worth trying, as indices: for the front, then the rear. */
typedef struct trv_angle_window {
    int first[2];
    int last[2];
} trv_angle_window;

/* A table holds the window in rows, one for each front angle. A spare entry ends each row and a
 * margin lies before and after, so that one plain loop reaches every pair and its neighbours. */
enum { TRV_PAIR_MARGIN = 24, TRV_PAIRS = TRV_ANGLES * (TRV_ANGLES + 1) + 2 * TRV_PAIR_MARGIN };

static inline int trv_pair_row(const trv_angle_window *window)
{
    return window->last[1] - window->first[1] + 2;
}

static inline int trv_pair_index(const trv_angle_window *window, int front, int rear)
{
    return TRV_PAIR_MARGIN + (front - window->first[0]) * trv_pair_row(window) + rear -
           window->first[1];
}

#endif
