#include "learn/grow.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

/* A smaller part of a row is dropped, so no row is in more than 16 nodes of one depth. */
#define LEAST_FRACTION (1.0 / 16)

#define NO_PARENT SIZE_MAX

enum { FIRST_CAPACITY = 64 };

/* A node that is not yet in the tree. It owns its pieces. */
typedef struct bud {
    trv_pieces pieces;
    size_t parent;
    size_t side;
    size_t depth;
    trv_choice choice;
    double priority;
} bud;

typedef struct grower {
    const trv_training *training;
    trv_splitter *splitter;
    trv_tree *tree;
    size_t leaf_count;
    size_t capacity; /* of the tree in leaves, and of the heap */
    bud *heap;       /* the buds that have a split to offer, highest priority first */
    size_t waiting;
} grower;

static void push(grower *growth, const bud *node)
{
    size_t at = growth->waiting++;
    for (; at > 0 && growth->heap[(at - 1) / 2].priority < node->priority; at = (at - 1) / 2)
        growth->heap[at] = growth->heap[(at - 1) / 2];
    growth->heap[at] = *node;
}

static bud pop(grower *growth)
{
    bud *heap = growth->heap;
    const bud top = heap[0];
    const bud last = heap[--growth->waiting];
    size_t at = 0;
    for (size_t child = 1; child < growth->waiting; at = child, child = 2 * at + 1) {
        child += child + 1 < growth->waiting && heap[child + 1].priority > heap[child].priority;
        if (heap[child].priority <= last.priority)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

/* Makes room for one more split. */
static trv_status make_room(grower *growth)
{
    if (growth->heap && growth->tree->split_count + 2 <= growth->capacity)
        return TRV_OK;
    growth->capacity = growth->capacity ? 2 * growth->capacity : FIRST_CAPACITY;
    bud *heap = reallocarray(growth->heap, growth->capacity, sizeof *heap);
    if (!heap)
        return trv_no_memory("a tree");
    growth->heap = heap;
    return trv_tree_reserve(growth->tree, growth->capacity, growth->training->samples.outputs);
}

static bool is_full(const grower *growth)
{
    return growth->tree->split_count + 1 == growth->training->config.max_leaves;
}

static void attach(grower *growth, const bud *node, uint32_t index)
{
    if (node->parent != NO_PARENT)
        growth->tree->splits[node->parent].children[node->side] = index;
}

/* Queues the node if it can be split, and else makes it a leaf. */
static void settle(grower *growth, bud node)
{
    const trv_forest_config *config = &growth->training->config;
    trv_splitter_load(growth->splitter, node.pieces);
    if (node.depth < config->max_depth && !is_full(growth)) {
        node.choice = trv_splitter_choose(growth->splitter);
        /* Without a limit the order is free, and depth first finds its rows in the cache. */
        node.priority = config->max_leaves ? node.choice.gain : (double)node.depth;
        if (node.choice.gain >= 0) {
            push(growth, &node);
            return;
        }
    }
    const size_t first = growth->leaf_count * growth->training->samples.outputs;
    trv_splitter_write_leaf(growth->splitter, growth->tree->means + first,
                            growth->tree->deviations + first);
    attach(growth, &node, TRV_LEAF | (uint32_t)growth->leaf_count++);
    free(node.pieces.items);
}

static void add_part(trv_pieces *side, trv_piece piece, double share)
{
    piece.fraction *= (float)share;
    piece.weight *= share;
    if (piece.fraction >= LEAST_FRACTION && piece.weight > 0)
        side->items[side->count++] = piece;
}

/* Either side may be `node`'s own memory. */
static void divide(const trv_training *training, const bud *node, trv_pieces sides[2])
{
    const trv_choice *choice = &node->choice;
    const uint8_t *codes = training->bins.codes + choice->feature;
    for (size_t i = 0; i < node->pieces.count; i++) {
        trv_prefetch_row(node->pieces, i, training->bins.codes, training->samples.features);
        const trv_piece piece = node->pieces.items[i];
        const size_t bin = codes[piece.row * training->samples.features];
        if (bin == TRV_MISSING_BIN) {
            add_part(&sides[0], piece, choice->left_share);
            add_part(&sides[1], piece, 1 - choice->left_share);
        } else {
            trv_pieces *side = &sides[bin > choice->last_left_bin];
            side->items[side->count++] = piece;
        }
    }
}

static trv_pieces trimmed(trv_pieces pieces)
{
    trv_piece *items = reallocarray(pieces.items, pieces.count + 1, sizeof *items);
    return (trv_pieces){items ? items : pieces.items, pieces.count};
}

static trv_status split_best(grower *growth, double *gains)
{
    trv_piece *spare = reallocarray(NULL, growth->heap[0].pieces.count, sizeof *spare);
    if (!spare)
        return trv_no_memory("a node's rows");
    const bud node = pop(growth);
    trv_pieces sides[2] = {{node.pieces.items, 0}, {spare, 0}};
    divide(growth->training, &node, sides);

    const trv_choice *choice = &node.choice;
    const double share = round(choice->left_share * TRV_WHOLE_SHARE);
    const size_t index = growth->tree->split_count++;
    growth->tree->splits[index] = (trv_split){
        .cut = (uint32_t)(choice->feature * TRV_BINS + choice->last_left_bin),
        .feature = (uint16_t)choice->feature,
        .left_share = (uint16_t)trv_clamp(share, 1, TRV_WHOLE_SHARE - 1),
    };
    attach(growth, &node, (uint32_t)index);
    gains[choice->feature] += choice->gain;
    for (size_t side = 0; side < 2; side++)
        settle(growth, (bud){trimmed(sides[side]), index, side, .depth = node.depth + 1});
    return TRV_OK;
}

/* Draws among the rows that have weight. `items` is NULL without memory. */
static trv_pieces draw_rows(const trv_training *training, trv_random *random)
{
    const trv_samples *samples = &training->samples;
    const double share = training->config.sample_share;
    trv_piece *items = calloc(samples->rows, sizeof *items);
    size_t rows = 0;
    for (size_t row = 0; items && row < samples->rows; row++)
        if (trv_row_weight(samples, row) > 0)
            items[rows++] = (trv_piece){(uint32_t)row, 1, share > 0 ? 0 : 1};

    const size_t draws = items ? (size_t)ceil(share * (double)rows) : 0;
    for (size_t i = 0; i < draws; i++)
        items[trv_random_index(random, rows)].weight++;

    trv_pieces drawn = {items, 0};
    for (size_t i = 0; i < rows; i++) {
        items[i].weight *= trv_row_weight(samples, items[i].row);
        if (items[i].weight > 0)
            items[drawn.count++] = items[i];
    }
    return drawn;
}

static trv_status plant(grower *growth, size_t index)
{
    const trv_status status = make_room(growth);
    if (status != TRV_OK)
        return status;
    trv_random random = trv_random_stream(growth->training->config.seed, index);
    const trv_pieces rows = draw_rows(growth->training, &random);
    if (rows.items)
        growth->splitter = trv_splitter_create(growth->training, rows.count, random);
    if (!growth->splitter) {
        free(rows.items);
        return trv_no_memory("a tree's rows");
    }
    settle(growth, (bud){rows, .parent = NO_PARENT});
    return TRV_OK;
}

trv_status trv_tree_grow(trv_tree *tree, const trv_training *training, size_t index, double *gains)
{
    grower growth = {.training = training, .tree = tree};
    trv_status status = plant(&growth, index);
    while (status == TRV_OK && growth.waiting > 0) {
        if (is_full(&growth))
            settle(&growth, pop(&growth));
        else if ((status = make_room(&growth)) == TRV_OK)
            status = split_best(&growth, gains);
    }
    for (size_t i = 0; i < growth.waiting; i++)
        free(growth.heap[i].pieces.items);
    free(growth.heap);
    trv_splitter_destroy(growth.splitter);
    if (status != TRV_OK)
        return status;
    return trv_tree_reserve(tree, growth.leaf_count, training->samples.outputs);
}
