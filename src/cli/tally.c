#include "cli/tally.h"
#include "cli/controllers.h"
#include <string.h>

enum { FEASIBILITIES = TRV_FEASIBLE + 1, OUTCOMES = TRV_HARD_IMPACT + 1 };

static const char *const feasibility_names[FEASIBILITIES] = {"infeasible", "marginal", "feasible"};

/* How one controller's runs ended. */
typedef struct tally {
    size_t courses[FEASIBILITIES];
    size_t unsafe[FEASIBILITIES];
    size_t touched;            /* runs that used the arm */
    size_t outcomes[OUTCOMES]; /* on feasible courses, like the sum below */
    double impact_sum;
} tally;

/* A NULL `family` is all of them. */
static tally count(const trv_evaluation *evaluation, size_t controller, const char *family)
{
    tally sum = {0};
    const trv_trial *trial = NULL;
    for (size_t i = 0; (trial = trv_evaluation_trial(evaluation, i)); i++) {
        if (family && strcmp(trial->family, family) != 0)
            continue;
        const trv_sim_result *result = trv_evaluation_result(evaluation, i, controller);
        sum.courses[trial->feasibility]++;
        sum.touched += result->touches > 0;
        sum.unsafe[trial->feasibility] +=
            result->outcome == TRV_TIPPED || result->outcome == TRV_HARD_IMPACT;
        if (trial->feasibility == TRV_FEASIBLE) {
            sum.outcomes[result->outcome]++;
            sum.impact_sum += result->peak_impact;
        }
    }
    return sum;
}

static json_t *mean_impact(const tally *sum)
{
    return cli_number(sum->impact_sum / (double)sum->courses[TRV_FEASIBLE]);
}

static size_t all_unsafe(const tally *sum)
{
    return sum->unsafe[TRV_FEASIBLE] + sum->unsafe[TRV_MARGINAL] + sum->unsafe[TRV_INFEASIBLE];
}

static json_t *controller_row(const trv_evaluation *evaluation, size_t controller)
{
    const tally sum = count(evaluation, controller, NULL);
    const size_t feasible = sum.courses[TRV_FEASIBLE];
    const cli_field fields[] = {
        {"controller", cli_text(trv_evaluation_controller(evaluation, controller))},
        {"crossed", cli_percent(sum.outcomes[TRV_CROSSED], feasible)},
        {"stuck", cli_percent(sum.outcomes[TRV_STUCK], feasible)},
        {"needless_stops", cli_percent(sum.outcomes[TRV_STOPPED], feasible)},
        {"unsafe", cli_percent(sum.unsafe[TRV_FEASIBLE] + sum.unsafe[TRV_MARGINAL],
                               feasible + sum.courses[TRV_MARGINAL])},
        {"unsafe_infeasible", cli_percent(sum.unsafe[TRV_INFEASIBLE], sum.courses[TRV_INFEASIBLE])},
        {"peak_impact", mean_impact(&sum)},
        {0},
    };
    return cli_object(fields);
}

/* The fixed posture that crosses most, and of those the safest; SIZE_MAX if none drove. */
static size_t best_fixed(const trv_evaluation *evaluation)
{
    size_t best = SIZE_MAX;
    tally leader = {0};
    const char *name = NULL;
    for (size_t i = 0; (name = trv_evaluation_controller(evaluation, i)); i++) {
        const tally sum = count(evaluation, i, NULL);
        const size_t crossed = sum.outcomes[TRV_CROSSED];
        const bool ahead =
            crossed > leader.outcomes[TRV_CROSSED] ||
            (crossed == leader.outcomes[TRV_CROSSED] && all_unsafe(&sum) < all_unsafe(&leader));
        if (cli_fixed_posture(name) && (ahead || best == SIZE_MAX)) {
            best = i;
            leader = sum;
        }
    }
    return best;
}

static json_t *with_counts(json_t *object, const tally *sum)
{
    const cli_field fields[] = {
        {"feasible", cli_count(sum->courses[TRV_FEASIBLE])},
        {"marginal", cli_count(sum->courses[TRV_MARGINAL])},
        {"infeasible", cli_count(sum->courses[TRV_INFEASIBLE])},
        {0},
    };
    return cli_extend(object, fields);
}

static json_t *family_row(const trv_evaluation *evaluation, const char *family, size_t fixed)
{
    const tally sum = count(evaluation, 0, family);
    const cli_field first[] = {
        {"crossed", cli_count(sum.outcomes[TRV_CROSSED])},
        {"stopped", cli_count(sum.outcomes[TRV_STOPPED])},
        {"unsafe", cli_count(all_unsafe(&sum))},
        {"touched", cli_count(sum.touched)},
        {"impact", mean_impact(&sum)},
        {0},
    };
    json_t *row = cli_extend(with_counts(json_pack("{ss}", "family", family), &sum), first);
    if (fixed == SIZE_MAX)
        return row;
    const tally baseline = count(evaluation, fixed, family);
    const cli_field second[] = {
        {"fixed_crossed", cli_count(baseline.outcomes[TRV_CROSSED])},
        {"fixed_unsafe", cli_count(all_unsafe(&baseline))},
        {"fixed_impact", mean_impact(&baseline)},
        {0},
    };
    return cli_extend(row, second);
}

json_t *cli_tally(const trv_evaluation *evaluation)
{
    const size_t fixed = best_fixed(evaluation);
    json_t *controllers = json_array();
    for (size_t i = 0; trv_evaluation_controller(evaluation, i); i++)
        json_array_append_new(controllers, controller_row(evaluation, i));

    json_t *families = json_array();
    const trv_trial *trial = NULL;
    const char *family = "";
    for (size_t i = 0; (trial = trv_evaluation_trial(evaluation, i)); i++) {
        if (strcmp(trial->family, family) != 0)
            json_array_append_new(families, family_row(evaluation, trial->family, fixed));
        family = trial->family;
    }
    const tally all = count(evaluation, 0, NULL);
    const cli_field fields[] = {
        {"best_fixed", cli_text(trv_evaluation_controller(evaluation, fixed))},
        {"families", families},
        {"percent", controllers},
        {0},
    };
    return cli_extend(with_counts(json_object(), &all), fields);
}

json_t *cli_tally_trials(const trv_evaluation *evaluation)
{
    json_t *rows = json_array();
    const trv_trial *trial = NULL;
    for (size_t i = 0; (trial = trv_evaluation_trial(evaluation, i)); i++) {
        json_t *outcomes = json_object();
        const char *name = NULL;
        for (size_t j = 0; (name = trv_evaluation_controller(evaluation, j)); j++)
            json_object_set_new(
                outcomes, name,
                cli_text(trv_outcome_name(trv_evaluation_result(evaluation, i, j)->outcome)));
        const cli_field fields[] = {
            {"family", cli_text(trial->family)},
            {"seed", cli_count(trial->seed)},
            {"feasibility", cli_text(feasibility_names[trial->feasibility])},
            {"searched", cli_text(feasibility_names[trial->searched])},
            {"outcomes", outcomes},
            {0},
        };
        json_array_append_new(rows, cli_object(fields));
    }
    return rows;
}
