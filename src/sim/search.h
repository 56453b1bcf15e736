/* Looks for a way over a course, with full knowledge and the right to take moves back. */
#ifndef TRV_SIM_SEARCH_H
#define TRV_SIM_SEARCH_H

#include "sim/pilot.h"
#include <traverse/evaluate.h>

enum { TRV_PLAN_STRIDES = 160, TRV_PERTURBED_RUNS = 5, TRV_CROSSINGS_NEEDED = 4 };

/* A posture for each stride's length of the course. */
typedef struct trv_plan {
    unsigned char postures[TRV_PLAN_STRIDES];
} trv_plan;

int trv_plan_posture(const trv_plan *plan, const trv_pilot *pilot);

/* Whether more perturbed runs could still change the rating. */
static inline bool trv_rating_is_open(int crossings, int runs)
{
    return crossings < TRV_CROSSINGS_NEEDED &&
           crossings + TRV_PERTURBED_RUNS - runs >= TRV_CROSSINGS_NEEDED;
}

/* Of a course that has been crossed at least once. */
static inline trv_feasibility trv_rating(int crossings)
{
    return crossings >= TRV_CROSSINGS_NEEDED ? TRV_FEASIBLE : TRV_MARGINAL;
}

/* Unless the course is infeasible, `plan` crosses it. */
trv_status trv_search_plan(const trv_robot *robot, const trv_course *course, trv_plan *plan,
                           trv_feasibility *feasibility);

#endif
