/* The inside of a traversability map. A cell keeps its latest few observations, and no sums. The
 * latest few of a union are the same in any order, so merging needs no record of who saw what. */
#ifndef TRV_NAV_TRAVERSABILITY_H
#define TRV_NAV_TRAVERSABILITY_H

#include "core/cells.h"
#include <traverse/traversability.h>

/* From the top: a stamp in milliseconds (44 bits), a number of samples (6) and a reading (14). 0 is
 * none. Of two with one stamp the greater stays: a pass that went on, or an obstacle. */
typedef uint64_t trv_note;

enum {
    TRV_PASSES = 4,
    TRV_LOOKS = 3,
    TRV_NOTE_MOST_SAMPLES = 63,
    TRV_NOTE_FULL_SPEED = 8000, /* a pass reads up to twice this, so that noise averages out */
    TRV_NOTE_GROUND = 0,
    TRV_NOTE_OBSTACLE = 1,
};

/* Latest first. */
typedef struct trv_history {
    trv_note passes[TRV_PASSES];
    trv_note looks[TRV_LOOKS];
} trv_history;

/* The grid's origin is some whole cells from an origin that a user gave, so that merges do not pile
 * up rounding errors that depend on their order. */
typedef struct trv_lattice {
    trv_grid anchored;  /* with the anchor for its origin */
    uint32_t before[2]; /* columns and rows before the anchor */
} trv_lattice;

struct trv_traversability {
    trv_lattice lattice;
    trv_grid grid;
    double sigma;
    uint64_t latest;  /* of all stamps */
    size_t open_cell; /* where the latest stretch ended, */
    double open_time; /* and when; NaN if there is none */
    trv_history cells[];
};

#define TRV_TRAVERSABILITY_MAX_CELLS ((size_t)1 << 24U)
#define TRV_SEEN_GROUND 0.5 /* both its value and its certainty */

static inline trv_note trv_note_make(uint64_t stamp, unsigned samples, unsigned reading)
{
    return stamp << 20U | samples << 14U | reading;
}

static inline uint64_t trv_note_stamp(trv_note note)
{
    return note >> 20U;
}

static inline unsigned trv_note_samples(trv_note note)
{
    return (unsigned)(note >> 14U) & 0x3FU;
}

static inline unsigned trv_note_reading(trv_note note)
{
    return (unsigned)note & 0x3FFFU;
}

/* How often an obstacle was sighted, since the cell was last driven on. */
static inline unsigned trv_history_sightings(const trv_history *history)
{
    unsigned sightings = 0;
    for (size_t i = 0; i < TRV_LOOKS; i++)
        sightings += trv_note_reading(history->looks[i]) == TRV_NOTE_OBSTACLE &&
                     trv_note_stamp(history->looks[i]) >= trv_note_stamp(history->passes[0]);
    return sightings;
}

static inline bool trv_history_is_driven(const trv_history *history)
{
    return history->passes[0] && trv_history_sightings(history) == 0;
}

static inline double trv_towards_driven(double guess, double driven, double certainty)
{
    return certainty > 0 ? certainty * driven + (1 - certainty) * guess : guess;
}

/* Of a cell that was driven on. */
double trv_history_speed(const trv_history *history);

/* Checks all that it is given, and makes an empty map. */
trv_status trv_traversability_make(const trv_lattice *lattice, double sigma,
                                   trv_traversability **out);

/* Puts a note into one of the map's lists of `length`, unless it is too old for it. */
void trv_traversability_keep(trv_traversability *map, trv_note *notes, size_t length,
                             trv_note note);

/* Writes the driven value and the driven certainty of every cell. */
trv_status trv_traversability_spread(const trv_traversability *map, double *values,
                                     double *certainties);

#endif
