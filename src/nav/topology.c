/* Turns a skeleton into nodes and edges. */
#include "core/check.h"
#include "nav/skeleton.h"
#include <stdlib.h>
#include <traverse/topology.h>

#define CHORD 8 /* steps over which the stairs of a slanted line are evened out */

struct trv_topology {
    size_t node_count, edge_count;
    trv_point *nodes;
    double *clearances;
    int *edges;
    double *lengths;
};

typedef struct tracer {
    trv_topology *graph;
    const trv_grid *grid;
    double spacing;
    trv_skeleton skeleton;
    int *node_at;     /* for each cell, one more than its node's index, or 0 */
    uint32_t *branch; /* the cells from one node to the next */
    double *along;    /* metres to each of them */
} tracer;

static const trv_topology_config defaults = {sizeof defaults, .spacing = 2, .min_spur = 0.5};

trv_status trv_topology_config_init(trv_topology_config *config, size_t size)
{
    return TRV_INIT(trv_topology_config, min_spur, &defaults, config, size);
}

static int node_for(tracer *self, uint32_t cell)
{
    trv_topology *graph = self->graph;
    if (!self->node_at[cell]) {
        graph->nodes[graph->node_count] =
            trv_cells_to_world(self->grid, trv_skeleton_point(&self->skeleton, cell));
        graph->clearances[graph->node_count] =
            self->skeleton.clearance[cell] * self->grid->resolution;
        self->node_at[cell] = (int)++graph->node_count;
    }
    return self->node_at[cell] - 1;
}

static double span(const tracer *self, size_t from, size_t to)
{
    return self->grid->resolution *
           trv_point_distance(trv_skeleton_point(&self->skeleton, self->branch[from]),
                              trv_skeleton_point(&self->skeleton, self->branch[to]));
}

/* Follows a branch from a node, cutting its links, and returns the number of steps. */
static size_t walk(tracer *self, uint32_t cell)
{
    size_t steps = 0;
    self->branch[0] = cell;
    do {
        cell = self->branch[++steps] = trv_skeleton_cut(&self->skeleton, cell);
        const size_t from = (steps - 1) / CHORD * CHORD;
        self->along[steps] = self->along[from] + span(self, from, steps);
    } while (!self->node_at[cell]);
    return steps;
}

static void add_branch(tracer *self, uint32_t start)
{
    trv_topology *graph = self->graph;
    const size_t steps = walk(self, start);
    const double length = self->along[steps];
    const double piece = length / fmax(1, ceil(length / self->spacing));
    double due = piece;
    for (size_t i = 1, from = 0; i <= steps; i++) {
        if (i < steps && (self->along[i] < due || due > length - piece / 2))
            continue;
        graph->edges[2 * graph->edge_count] = node_for(self, self->branch[from]);
        graph->edges[2 * graph->edge_count + 1] = node_for(self, self->branch[i]);
        graph->lengths[graph->edge_count++] =
            fmax(self->along[i] - self->along[from], span(self, from, i));
        from = i;
        due += piece;
    }
}

static void add_branches(tracer *self)
{
    const trv_skeleton *skeleton = &self->skeleton;
    const uint32_t *end = skeleton->cells + skeleton->count;
    for (const uint32_t *cell = skeleton->cells; cell < end; cell++)
        if (trv_skeleton_degree(skeleton, *cell) != 2)
            node_for(self, *cell);
    for (const uint32_t *cell = skeleton->cells; cell < end; cell++)
        while (self->node_at[*cell] && trv_skeleton_degree(skeleton, *cell) > 0)
            add_branch(self, *cell);
    for (const uint32_t *cell = skeleton->cells; cell < end; cell++)
        if (trv_skeleton_degree(skeleton, *cell) > 0) { /* a ring without a junction */
            node_for(self, *cell);
            add_branch(self, *cell);
        }
}

static trv_status trace(tracer *self)
{
    const size_t most = self->skeleton.count + 1; /* nodes; a cell adds at most two links */
    self->node_at = calloc(self->skeleton.columns * self->skeleton.rows, sizeof(int));
    self->branch = calloc(most, sizeof(uint32_t));
    self->along = calloc(most, sizeof(double));
    trv_topology *graph = self->graph = calloc(1, sizeof *graph);
    if (!graph || !self->node_at || !self->branch || !self->along)
        return trv_no_memory("a topology");
    graph->nodes = calloc(most, sizeof(trv_point));
    graph->clearances = calloc(most, sizeof(double));
    graph->edges = calloc(most, 4 * sizeof(int));
    graph->lengths = calloc(most, 2 * sizeof(double));
    if (!graph->nodes || !graph->clearances || !graph->edges || !graph->lengths)
        return trv_no_memory("a topology");
    add_branches(self);
    return TRV_OK;
}

trv_status trv_topology_create(const trv_occupancy *occupancy, const trv_topology_config *config,
                               trv_topology **out)
{
    if (out)
        *out = NULL;
    if (!occupancy || !out)
        return trv_null_argument(__func__, out ? "occupancy" : "out");
    trv_topology_config ours = defaults;
    trv_status status = config ? TRV_READ(trv_topology_config, min_spur, &ours, config) : TRV_OK;
    const trv_range ranges[] = {{"radius", ours.radius, 0, 1e6},
                                {"spacing", ours.spacing, 0.001, INFINITY},
                                {"min_spur", ours.min_spur, 0, INFINITY}};
    if (status == TRV_OK)
        status = TRV_CHECK_RANGES("topology", ranges);
    if (status != TRV_OK)
        return status;
    const double cell = occupancy->grid.resolution;
    tracer work = {.grid = &occupancy->grid, .spacing = ours.spacing};
    status = trv_skeleton_find(&work.skeleton, occupancy, ours.radius / cell, ours.min_spur / cell);
    if (status == TRV_OK)
        status = trace(&work);
    trv_skeleton_release(&work.skeleton);
    free(work.node_at);
    free(work.branch);
    free(work.along);
    if (status == TRV_OK)
        *out = work.graph;
    else
        trv_topology_destroy(work.graph);
    return status;
}

void trv_topology_destroy(trv_topology *topology)
{
    if (!topology)
        return;
    free(topology->nodes);
    free(topology->clearances);
    free(topology->edges);
    free(topology->lengths);
    free(topology);
}

size_t trv_topology_node_count(const trv_topology *topology)
{
    return topology ? topology->node_count : 0;
}

size_t trv_topology_edge_count(const trv_topology *topology)
{
    return topology ? topology->edge_count : 0;
}

const double *trv_topology_nodes(const trv_topology *topology)
{
    return topology ? (const double *)topology->nodes : NULL;
}

const double *trv_topology_clearances(const trv_topology *topology)
{
    return topology ? topology->clearances : NULL;
}

const int *trv_topology_edges(const trv_topology *topology)
{
    return topology ? topology->edges : NULL;
}

const double *trv_topology_lengths(const trv_topology *topology)
{
    return topology ? topology->lengths : NULL;
}
