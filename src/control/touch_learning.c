/* Learns the thesis's strategy by on-policy Monte Carlo control. */
#include "control/touch_cells.h"
#include "core/check.h"
#include "learn/features.h"
#include "learn/model_parts.h"
#include "map/dem_layers.h"
#include <stdlib.h>

#define TOUCH_REWARD (-1.0F)
#define DECISION_REWARD 25.0F
#define EXPLORATION 0.1
#define MEMORY 2000.0F /* returns in a mean; older ones came from a worse policy */

enum { VERDICT_BITS = 20, REPORT_EVERY = 10000 };

/* A DEM with its front hidden, and what a touch of each cell would find. */
typedef struct scene {
    trv_dem *dem;
    trv_touch answers[TRV_TOUCH_CELLS];
    trv_cell_set open;
} scene;

typedef struct learner {
    const trv_model *model;
    trv_gate *gate;
    scene *scenes;
    size_t scene_count;
    trv_random random;
    float q[TRV_TOUCH_STATES][TRV_TOUCH_CELLS];
    float returns[TRV_TOUCH_STATES][TRV_TOUCH_CELLS]; /* behind each of those */
    /* The gate is asked the same again and again: scene and cells, and in the last bit whether it
     * decided. */
    uint64_t verdicts[1U << VERDICT_BITS];
} learner;

static trv_touch answer(const trv_dem *truth, const trv_aim *aim)
{
    size_t cell;
    const double height = trv_dem_locate(truth, aim->x, aim->y, &cell)
                              ? truth->layers[TRV_DEM_HEIGHT][cell]
                              : -INFINITY;
    return (trv_touch){.size = sizeof(trv_touch),
                       .position = {aim->x, aim->y, fmin(fmax(height, aim->bottom), aim->top)},
                       .result = height > aim->top       ? TRV_TOUCH_BLOCKED
                                 : height >= aim->bottom ? TRV_TOUCH_GROUND
                                                         : TRV_TOUCH_NO_GROUND};
}

static trv_status set_scene(scene *set, const trv_model *model, const trv_dem *truth)
{
    if (!truth)
        return trv_null_argument("trv_model_learn_touches", "a DEM");
    trv_status status =
        trv_geometry_match(&truth->geometry, trv_extractor_geometry(model->extractor),
                           trv_extractor_name(model->extractor));
    if (status == TRV_OK)
        status = trv_dem_create(&truth->geometry, &set->dem);
    if (status != TRV_OK || !trv_is_upright(&truth->body))
        return status;
    set->dem->body = truth->body;
    const double front = trv_touch_cells_front(model->robot);
    for (size_t cell = 0; cell < truth->cells && trv_dem_centre(truth, cell).x < front; cell++)
        for (size_t layer = 0; layer < TRV_DEM_LAYERS; layer++)
            set->dem->layers[layer][cell] = truth->layers[layer][cell];
    trv_probe probe;
    trv_touch_cells cells;
    trv_probe_begin(&probe, model, set->dem, NULL, NULL);
    trv_touch_cells_read(&cells, &probe);
    set->open = cells.open;
    for (size_t cell = 0; cell < TRV_TOUCH_CELLS; cell++)
        set->answers[cell] = answer(truth, &cells.aims[cell]);
    return TRV_OK;
}

static trv_status is_decided(learner *self, size_t number, trv_cell_set known, bool *decided)
{
    const uint64_t key = ((uint64_t)number << TRV_TOUCH_CELLS | known) << 1U;
    uint64_t *kept = &self->verdicts[trv_random_bits(&(trv_random){key}) >> (64U - VERDICT_BITS)];
    trv_status status = TRV_OK;
    if (*kept >> 1U != key >> 1U) {
        /* The forests are slow, and have no say until the plain rule has an answer. */
        const trv_dem *dem = self->scenes[number].dem;
        trv_survey survey;
        trv_survey_ahead(&survey, dem, trv_robot_get_config(self->model->robot));
        trv_decision decision = {.size = sizeof decision, .verdict = TRV_EXPLORE};
        if (survey.way.barrier != TRV_REASON_CLEAR || survey.way.distance >= survey.feel.stride)
            status = trv_gate_decide(self->gate, dem, &decision);
        *kept = key | (decision.verdict != TRV_EXPLORE);
    }
    *decided = *kept & 1U;
    return status;
}

/* A cell that was never tried counts as the worst. */
static bool is_better(const learner *self, size_t state, size_t cell, size_t other)
{
    return self->returns[state][cell] > 0 &&
           (self->returns[state][other] == 0 || self->q[state][cell] > self->q[state][other]);
}

static size_t act(learner *self, size_t state, trv_cell_set open)
{
    size_t best = trv_set_draw(open, &self->random);
    if (trv_random_chance(&self->random, EXPLORATION))
        return best;
    for (size_t cell = 0; cell < TRV_TOUCH_CELLS; cell++)
        if (trv_set_holds(open, cell) && is_better(self, state, cell, best))
            best = cell;
    return best;
}

static trv_status play_episode(learner *self)
{
    const size_t number = trv_random_index(&self->random, self->scene_count);
    const scene *set = &self->scenes[number];
    size_t states[TRV_TOUCH_CELLS];
    size_t cells[TRV_TOUCH_CELLS];
    size_t steps = 0;
    bool decided = false;
    set->dem->touch_count = 0;
    for (trv_cell_set known = 0; known != set->open && !decided; steps++) {
        states[steps] = trv_touch_state(known);
        cells[steps] = act(self, states[steps], set->open & ~known);
        known |= 1U << cells[steps];
        set->dem->touches[set->dem->touch_count++] = set->answers[cells[steps]];
        const trv_status status = is_decided(self, number, known, &decided);
        if (status != TRV_OK)
            return status;
    }
    /* Every touch leads to a new state, so each visit is a first one. */
    float gain = decided ? DECISION_REWARD : TOUCH_REWARD;
    while (steps-- > 0) {
        float *returns = &self->returns[states[steps]][cells[steps]];
        float *q = &self->q[states[steps]][cells[steps]];
        *returns = fminf(*returns + 1, MEMORY);
        *q += (gain - *q) / *returns;
        gain += TOUCH_REWARD;
    }
    return TRV_OK;
}

static void rank_cells(const learner *self, trv_touch_table *table)
{
    for (size_t state = 0; state < TRV_TOUCH_STATES; state++) {
        uint8_t *order = table->order[state];
        for (size_t cell = 1; cell < TRV_TOUCH_CELLS; cell++) {
            size_t place = cell;
            for (; place > 0 && is_better(self, state, cell, order[place - 1]); place--)
                order[place] = order[place - 1];
            order[place] = (uint8_t)cell;
        }
    }
}

static trv_status report(const trv_touch_lessons *lessons, size_t episodes)
{
    const double fraction = (double)episodes / (double)lessons->episodes;
    return trv_report_progress(lessons->progress, lessons->progress_user, "touching", fraction);
}

static trv_status learn(learner *self, const trv_touch_lessons *lessons, trv_touch_table *table)
{
    trv_status status = trv_gate_create(self->model, NULL, &self->gate);
    for (; status == TRV_OK && self->scene_count < lessons->count; self->scene_count++)
        status = set_scene(&self->scenes[self->scene_count], self->model,
                           lessons->dems[self->scene_count]);
    for (size_t episode = 0; status == TRV_OK && episode < lessons->episodes; episode++) {
        if (episode % REPORT_EVERY == 0)
            status = report(lessons, episode);
        if (status == TRV_OK)
            status = play_episode(self);
    }
    rank_cells(self, table);
    return status == TRV_OK ? report(lessons, lessons->episodes) : status;
}

static trv_status learn_table(const trv_model *model, const trv_touch_lessons *lessons,
                              trv_touch_table *table)
{
    learner *self = calloc(1, sizeof *self);
    scene *scenes = calloc(lessons->count, sizeof *scenes);
    trv_status status = self && scenes && table ? TRV_OK : trv_no_memory("learning to touch");
    if (status == TRV_OK) {
        self->model = model;
        self->scenes = scenes;
        self->random = trv_random_stream(lessons->seed, 0);
        status = learn(self, lessons, table);
        for (size_t i = 0; i < self->scene_count; i++)
            trv_dem_destroy(scenes[i].dem);
        trv_gate_destroy(self->gate);
    }
    free(scenes);
    free(self);
    return status;
}

static trv_status read_lessons(trv_touch_lessons *ours, const trv_touch_lessons *lessons,
                               const trv_model *model)
{
    const trv_status status = TRV_READ(trv_touch_lessons, seed, ours, lessons);
    if (status != TRV_OK)
        return status;
    if (!ours->dems)
        return trv_null_argument("trv_model_learn_touches", "dems");
    if (!trv_robot_arm(model->robot))
        return trv_set_error(TRV_ERR_ARGUMENT, "learning to touch: robot '%s' has no arm",
                             trv_robot_get_config(model->robot)->name);
    const trv_range ranges[] = {
        {"count", (double)ours->count, 1, 1e6},
        {"episodes", (double)ours->episodes, 1, 1e9},
    };
    return TRV_CHECK_RANGES("learning to touch", ranges);
}

trv_status trv_model_learn_touches(const trv_model *model, const trv_touch_lessons *lessons,
                                   trv_model **out)
{
    if (out)
        *out = NULL;
    if (!model || !out)
        return trv_null_argument(__func__, out ? "model" : "out");
    trv_touch_lessons ours = {0};
    trv_status status = read_lessons(&ours, lessons, model);
    if (status != TRV_OK)
        return status;
    trv_touch_table *table = trv_touch_table_create();
    status = learn_table(model, &ours, table);
    if (status == TRV_OK)
        status = trv_model_create(model->robot, model->extractor,
                                  (const trv_forest *const *)model->forests, model->forest_count,
                                  model->nan_forest, out);
    if (status == TRV_OK)
        (*out)->touch_table = table;
    else
        free(table);
    return status;
}
