/* The default strategy. It touches only on the three lines that the gate reads, and as far out as
 * the robot bridges; nearer only to place an edge. Of the lines that are still too short for `go`,
 * it takes first one that has met something, and then the one whose answer would most sway the
 * forests. */
#include "control/outline.h"
#include "control/probe.h"

/* In cells: what must be left of a bridge, since a clue seems to move as the robot does. */
#define SEEN_MARGIN 0.6
#define FELT_MARGIN 0.3
#define SEARCH_STEP 0.2

static bool is_seen(const trv_line *line, double x)
{
    for (const trv_clue *clue = line->clues; clue < line->clues + line->count; clue++)
        if (!clue->felt && clue->result == TRV_TOUCH_GROUND && clue->near <= x && x < clue->far)
            return true;
    return false;
}

static bool is_touched(const trv_line *line, double x, double within)
{
    for (const trv_clue *clue = line->clues; clue < line->clues + line->count; clue++)
        if (clue->felt && fabs(clue->near - x) < within)
            return true;
    return false;
}

/* Beside a flipper, the arm of a robot that leans may reach only the line's inner half. */
static bool aim_on_line(const trv_probe *probe, const trv_line *line, double x, double level,
                        trv_aim *aim)
{
    const trv_feel feel = probe->survey.feel;
    return trv_probe_aim(probe, x, line->y, level, aim) ||
           (line->y != 0 && x < feel.nose + feel.edge / 2 &&
            trv_probe_aim(probe, x, line->y - copysign(0.4 * feel.aside, line->y), level, aim));
}

/* The unknown point between two x that the arm reaches, and that is nearest to `wish`. */
static bool aim_between(const trv_probe *probe, const trv_line *line, double from, double to,
                        double wish, trv_aim *aim)
{
    const trv_survey *survey = &probe->survey;
    const double step = SEARCH_STEP * survey->at.cell;
    const double level = line == &survey->lines[TRV_LANE_BELLY]
                             ? trv_line_height(&survey->lines[TRV_LANE_LEFT], wish)
                             : line->last.z;
    for (int i = 0; i * step <= to - from; i++)
        for (int side = -1; side <= (i > 0); side += 2) {
            const double x = fmin(wish, to) + side * i * step;
            if (x >= from && x <= to && !is_seen(line, x) &&
                !is_touched(line, x, survey->feel.edge / 5) &&
                aim_on_line(probe, line, x, level, aim))
                return true;
        }
    return false;
}

/* A touch that ended in the air, or began in the ground, may get further from where the robot is
 * now. */
static bool aim_again(const trv_probe *probe, const trv_line *line, const trv_clue *clue,
                      trv_aim *aim)
{
    const trv_feel feel = probe->survey.feel;
    if (!clue->felt || clue->result == TRV_TOUCH_GROUND ||
        !trv_probe_aim(probe, clue->near, line->y, line->last.z, aim))
        return false;
    double lowest = clue->z;
    double highest = clue->z;
    for (const trv_clue *other = line->clues; other < line->clues + line->count; other++)
        if (other->felt && fabs(other->near - clue->near) <= feel.aside) {
            lowest = fmin(lowest, other->z);
            highest = fmax(highest, other->z);
        }
    if (clue->result == TRV_TOUCH_BLOCKED)
        return aim->top > highest + feel.level;
    return lowest > line->last.z - feel.deep && aim->bottom < lowest - feel.level;
}

/* The first clue beyond the line's end that tells of the ground there. */
static const trv_clue *next_obstacle(const trv_line *line)
{
    for (const trv_clue *clue = line->clues + line->next; clue < line->clues + line->count; clue++)
        if (clue->felt || clue->result == TRV_TOUCH_GROUND)
            return clue;
    return NULL;
}

static bool propose(const trv_probe *probe, const trv_line *line, trv_aim *aim)
{
    const trv_feel feel = probe->survey.feel;
    const trv_clue *last = &line->last;
    const double margin = (last->felt ? FELT_MARGIN : SEEN_MARGIN) * probe->survey.at.cell;
    const double furthest = last->near + feel.bridge - margin;
    const trv_clue *next = next_obstacle(line);
    if (!next || next->far - furthest > feel.bridge - margin)
        return aim_between(probe, line, last->far, furthest, furthest, aim);

    /* Before a void, every centimetre of ground lengthens the bridge over it. */
    const double placed = next->result == TRV_TOUCH_NO_GROUND ? feel.edge / 2 : feel.edge;
    if (next->near - last->far > placed &&
        aim_between(probe, line, last->far, fmin(furthest, next->near),
                    (last->far + next->near) / 2, aim))
        return true;
    if (aim_again(probe, line, next, aim))
        return true;
    double known_to = next->far;
    for (const trv_clue *clue = next; clue < line->clues + line->count; clue++) {
        if (clue->near > furthest)
            break;
        if (trv_clue_stands_up(clue, line, feel))
            return false;
        known_to = clue->far;
    }
    return aim_between(probe, line, known_to, furthest, furthest, aim);
}

/* Where the arm cannot feel well below the expected level, it may still reach that level. */
static bool propose_at_full_stretch(const trv_probe *probe, const trv_line *line, trv_aim *aim)
{
    const trv_feel feel = probe->survey.feel;
    const double needed = feel.nose + feel.stride + SEARCH_STEP * probe->survey.at.cell / 2;
    const trv_clue *next = next_obstacle(line);
    if (line->last.near >= needed || (next && next->felt) || needed - line->last.near > feel.bridge)
        return false;
    trv_probe stretched = *probe;
    stretched.least_depth = line == &probe->survey.lines[TRV_LANE_BELLY] ? 0 : feel.level / 4;
    const trv_line *copy = &stretched.survey.lines[line - probe->survey.lines];
    return aim_between(&stretched, copy, needed, needed, needed, aim);
}

static bool propose_best(const trv_probe *probe, const trv_line *line, trv_aim *aim)
{
    const trv_feel feel = probe->survey.feel;
    const bool found = propose(probe, line, aim);
    return (found && aim->x >= feel.nose + feel.stride) ||
           propose_at_full_stretch(probe, line, aim) || found;
}

/* The chance that the best posture has a Q above 0, the worth of not trying, if the leaves' values
 * are normal. It only orders the touches, so it need not know a gate's `min_q`. */
static trv_status find_promise(const trv_model *model, const trv_dem *dem, double *chance)
{
    const trv_extractor *extractor = trv_model_extractor(model);
    const size_t count = trv_extractor_feature_count(extractor);
    double features[TRV_MAX_FEATURES];
    trv_status status = trv_extractor_run(extractor, dem, features, count);
    *chance = 0;
    const trv_forest *forest = NULL;
    for (int posture = 0; status == TRV_OK && (forest = trv_model_forest(model, posture));) {
        double means[TRV_FOREST_MAX_OUTPUTS];
        double spreads[TRV_FOREST_MAX_OUTPUTS];
        status = trv_forest_predict(forest, features, 1, count, means, spreads);
        for (size_t i = 0; status == TRV_OK && i < trv_forest_output_count(forest); i++, posture++)
            *chance = fmax(*chance, erfc(-means[i] / (sqrt(2) * fmax(spreads[i], 1e-6))) / 2);
    }
    return status;
}

/* The chance of `go` if the line's ground, from the aim on, lay `rise` higher than outlined. */
static trv_status suppose(const trv_probe *probe, const trv_line *line, const trv_aim *aim,
                          double rise, double *chance)
{
    const trv_stance *at = &probe->survey.at;
    trv_outline outline;
    trv_outline_draw(&outline, &probe->survey);
    for (int row = trv_row_at(at, aim->x - at->cell); row < at->rows; row++)
        for (int column = line->first_column; column <= line->last_column; column++)
            if (isnan(trv_height_at(at, row, column)))
                outline.heights[row * at->columns + column] += rise;
    return find_promise(probe->model, &outline.dem, chance);
}

/* How far the answer could move that chance. It may be a step up or down: as high as what another
 * line has felt there, or else a middling one. */
static trv_status find_sway(const trv_probe *probe, const trv_line *line, const trv_aim *aim,
                            double *sway)
{
    const trv_survey *survey = &probe->survey;
    double step = 0.6 * survey->at.robot->max_step_up;
    for (const trv_line *other = survey->lines; other < survey->lines + TRV_LANES; other++)
        step = fmax(step, fabs(trv_line_height(other, aim->x) - trv_line_height(line, aim->x)));
    double chances[3] = {0};
    trv_status status = TRV_OK;
    for (int i = 0; status == TRV_OK && i < 3; i++)
        status = suppose(probe, line, aim, (i - 1) * step, &chances[i]);
    *sway = (fabs(chances[0] - chances[1]) + fabs(chances[2] - chances[1])) / 2;
    return status;
}

trv_status trv_touch_decisively(const trv_probe *probe, trv_aim *aim)
{
    const trv_survey *survey = &probe->survey;
    const trv_feel feel = survey->feel;
    const bool long_enough = survey->way.distance >= feel.stride;
    trv_aim best = *aim;
    double most = -INFINITY;
    for (const trv_line *line = survey->lines; line < survey->lines + TRV_LANES; line++) {
        if (!long_enough && line->last.near - feel.nose >= feel.stride)
            continue;
        trv_aim proposed;
        if (!propose_best(probe, line, &proposed)) {
            /* No touch helps while a line that allows no step at all cannot grow. */
            if (line->last.near <= feel.nose && line != &survey->lines[TRV_LANE_BELLY])
                return TRV_OK;
            continue;
        }
        double sway = 0;
        const trv_status status = find_sway(probe, line, &proposed, &sway);
        if (status != TRV_OK)
            return status;
        const trv_clue *next = next_obstacle(line);
        const double worth = sway + (next && next->felt);
        if (worth > most) {
            most = worth;
            best = proposed;
        }
    }
    *aim = best;
    return TRV_OK;
}
