#include "nav/front.h"
#include "core/check.h"
#include "core/wide.h"
#include <math.h>
#include <stdlib.h>

#define FAINT 1e-150     /* the product of two weights above this is still a normal double */
#define LOG_FAINT (-345) /* a little above its logarithm */
#define TRUSTED 1e-130   /* a sum above this does not miss its faint terms */
#define LOG_NEGLIGIBLE (-40)
#define NEIGHBOURS 4

/* A column of a band. Arithmetic on it goes element by element. */
typedef double column
    __attribute__((vector_size(TRV_TILE * sizeof(double)), aligned(8), may_alias));

typedef struct tile {
    column columns[TRV_TILE];
} tile;

/* 0 for a faint weight, without a branch. */
static double plain(double weight)
{
    return (weight + fabs(weight)) / 2;
}

static double log_of(double weight)
{
    return weight > 0 ? log(weight) : weight < 0 ? weight : -INFINITY;
}

static double from_log(double logarithm)
{
    return logarithm > LOG_FAINT ? exp(logarithm) : isinf(logarithm) ? 0 : logarithm;
}

static double log_sum(double a, double b)
{
    const double most = a > b ? a : b;
    const double least = a > b ? b : a;
    return least > most + LOG_NEGLIGIBLE ? most + log1p(exp(least - most)) : most;
}

static double add(double a, double b)
{
    const double sum = plain(a) + plain(b);
    if (a == 0 || b == 0)
        return a + b;
    return sum > TRUSTED ? sum : from_log(log_sum(log_of(a), log_of(b)));
}

trv_status trv_front_begin(trv_front *front, size_t pivots, size_t rows)
{
    const size_t entries = trv_front_index(rows, 0);
    double *memory = calloc(entries * sizeof(double) + rows / TRV_TILE + 1, 1);
    if (!memory)
        return trv_no_memory("a harmonic field");
    *front = (trv_front){pivots, rows, memory, (bool *)(memory + entries)};
    return TRV_OK;
}

void trv_front_release(trv_front *front)
{
    free(front->entries);
    front->entries = NULL;
}

void trv_front_absorb(trv_front *front, const trv_front *part, const uint32_t *places, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double *weights = part->entries + trv_front_index(part->pivots + i, part->pivots);
        for (size_t j = 0; j <= i; j++) {
            const size_t row = places[i] > places[j] ? places[i] : places[j];
            double *entry = front->entries + trv_front_index(row, places[i] + places[j] - row);
            const double weight = weights[j * TRV_TILE];
            if (weight >= 0 && *entry >= 0) {
                *entry += weight;
                continue;
            }
            *entry = add(*entry, weight);
            front->faint[row / TRV_TILE] = true;
        }
    }
}

/* Nearly all the arithmetic of a large map is here. */
static void multiply_by_halves(const column *a, const column *b, size_t depth, tile *sums)
{
    typedef double pair __attribute__((vector_size(sizeof(column) / 2), aligned(8), may_alias));
    pair *halves = (pair *)sums;
    pair sum[2 * TRV_TILE];
    for (size_t i = 0; i < sizeof sum / sizeof *sum; i++)
        sum[i] = halves[i];
    for (size_t k = 0; k < depth; k++)
        for (size_t i = 0; i < sizeof sum / sizeof *sum; i++)
            sum[i] += ((const pair *)&a[k])[i % 2] * b[k][i / 2];
    for (size_t i = 0; i < sizeof sum / sizeof *sum; i++)
        halves[i] = sum[i];
}

#ifdef TRV_HAS_WIDE
/* The same operations in the same order, so the same bytes. */
__attribute__((target("avx"))) static void multiply_whole(const column *a, const column *b,
                                                          size_t depth, tile *sums)
{
    column sum[TRV_TILE] = {sums->columns[0], sums->columns[1], sums->columns[2], sums->columns[3]};
    for (size_t k = 0; k < depth; k++)
        for (size_t c = 0; c < TRV_TILE; c++)
            sum[c] += a[k] * ((const double *)&b[k])[c];
    for (size_t c = 0; c < TRV_TILE; c++)
        sums->columns[c] = sum[c];
}
#endif

/* Adds the products of the rows of two bands. */
static void multiply(const column *a, const column *b, size_t depth, tile *sums)
{
#ifdef TRV_HAS_WIDE
    if (__builtin_cpu_supports("avx")) {
        multiply_whole(a, b, depth, sums);
        return;
    }
#endif
    multiply_by_halves(a, b, depth, sums);
}

/* The same without the faint weights. */
static void multiply_plain(const column *a, const column *b, size_t depth, tile *sums)
{
    for (size_t k = 0; k < depth; k += TRV_TILE) {
        tile left;
        tile right;
        for (size_t c = 0; c < TRV_TILE; c++)
            for (size_t r = 0; r < TRV_TILE; r++) {
                left.columns[c][r] = plain(a[k + c][r]);
                right.columns[c][r] = plain(b[k + c][r]);
            }
        multiply(left.columns, right.columns, TRV_TILE, sums);
    }
}

static column *band_of(const trv_front *front, size_t top)
{
    return (column *)(front->entries + trv_front_index(top, 0));
}

/* For weights that are not negative, and so are ordered as their bits are. */
static bool has_faint(const tile *weights)
{
    uint64_t bits[TRV_TILE * TRV_TILE];
    uint64_t limit = 0;
    memcpy(bits, weights, sizeof bits);
    memcpy(&limit, &(double){FAINT}, sizeof limit);
    uint64_t signs = 0;
    for (size_t i = 0; i < sizeof bits / sizeof *bits; i++)
        signs |= (bits[i] - limit) & -bits[i]; /* below the limit, and above 0 */
    return signs >> 63U;
}

/* A pivot's own entry becomes one over the root of what is left of the diagonal. */
static void factorise_diagonal(tile *sum)
{
    for (size_t c = 0; c < TRV_TILE; c++) {
        for (size_t k = 0; k < c; k++)
            sum->columns[c] += sum->columns[k] * sum->columns[k][c];
        const double scale = 1 / sqrt(NEIGHBOURS - sum->columns[c][c]);
        for (size_t r = 0; r < TRV_TILE; r++)
            sum->columns[c][r] = r > c ? sum->columns[c][r] * scale : r == c ? scale : 0;
    }
}

static void solve_below(tile *sum, const column *diagonal)
{
    for (size_t c = 0; c < TRV_TILE; c++) {
        for (size_t k = 0; k < c; k++)
            sum->columns[c] += sum->columns[k] * diagonal[k][c];
        sum->columns[c] *= diagonal[c][c];
    }
}

/* Finishes the tile at `top` and `left` in plain doubles; false, with nothing changed, if a weight
 * of the factor comes out faint. */
static bool finish_quickly(const trv_front *front, size_t top, size_t left)
{
    column *ours = band_of(front, top);
    const column *theirs = band_of(front, left);
    if (left >= front->pivots) {
        multiply(ours, theirs, front->pivots, (tile *)(ours + left));
        return true;
    }
    tile sum = *(tile *)(ours + left);
    multiply(ours, theirs, left, &sum);
    if (top == left)
        factorise_diagonal(&sum);
    else
        solve_below(&sum, theirs + left);
    if (has_faint(&sum))
        return false;
    *(tile *)(ours + left) = sum;
    return true;
}

/* The logarithms of the factor's rows, each taken when it is first needed. */
typedef struct log_cache {
    double *logs;
    size_t *known;
    bool failed;
} log_cache;

static const double *logs_of_row(const trv_front *front, log_cache *cache, size_t row, size_t depth)
{
    double *logs = cache->logs + row * front->pivots;
    for (size_t *k = &cache->known[row]; *k < depth; ++*k)
        logs[*k] = log_of(front->entries[trv_front_index(row, *k)]);
    return logs;
}

/* The logarithm of the product of two rows. */
static double log_product(const trv_front *front, log_cache *cache, size_t i, size_t j)
{
    const size_t depth = j < front->pivots ? j : front->pivots;
    if (depth > 0 && !cache->logs && !cache->failed) {
        cache->logs = calloc(front->rows * front->pivots, sizeof *cache->logs);
        cache->known = calloc(front->rows, sizeof *cache->known);
        cache->failed = !cache->logs || !cache->known;
    }
    if (depth == 0 || cache->failed)
        return -INFINITY;
    const double *a = logs_of_row(front, cache, i, depth);
    const double *b = logs_of_row(front, cache, j, depth);
    double most = -INFINITY;
    for (size_t k = 0; k < depth; k++)
        most = a[k] + b[k] > most ? a[k] + b[k] : most;
    double sum = 0;
    for (size_t k = 0; k < depth; k++)
        if (a[k] + b[k] > most + LOG_NEGLIGIBLE)
            sum += exp(a[k] + b[k] - most);
    return sum > 0 ? most + log(sum) : -INFINITY;
}

/* `sum` is the product of rows i and j without their faint weights. */
static void finish_entry(const trv_front *front, log_cache *cache, size_t i, size_t j, double sum)
{
    double *entry = front->entries + trv_front_index(i, j);
    sum += plain(*entry);
    if (i == j) {
        *entry = j < front->pivots ? 1 / sqrt(NEIGHBOURS - sum) : sum;
        return;
    }
    const double scale = j < front->pivots ? front->entries[trv_front_index(j, j)] : 1;
    const bool whole = !front->faint[i / TRV_TILE] && !front->faint[j / TRV_TILE];
    if (sum > TRUSTED || (whole && sum == 0))
        *entry = sum * scale;
    else
        *entry = from_log(log_sum(log_of(*entry), log_product(front, cache, i, j)) + log(scale));
    if (*entry < 0)
        front->faint[i / TRV_TILE] = true;
}

static void finish_carefully(const trv_front *front, log_cache *cache, size_t top, size_t left)
{
    const column *ours = band_of(front, top);
    const column *theirs = band_of(front, left);
    const size_t depth = left < front->pivots ? left : front->pivots;
    tile sum = {0};
    if (front->faint[top / TRV_TILE] || front->faint[left / TRV_TILE])
        multiply_plain(ours, theirs, depth, &sum);
    else
        multiply(ours, theirs, depth, &sum);
    for (size_t c = 0; c < TRV_TILE; c++)
        for (size_t r = top == left ? c : 0; r < TRV_TILE; r++) {
            double product = sum.columns[c][r];
            for (size_t k = left; k < left + c && k < front->pivots; k++)
                product += plain(ours[k][r]) * plain(theirs[k][c]);
            finish_entry(front, cache, top + r, left + c, product);
        }
}

static void finish_tile(const trv_front *front, log_cache *cache, size_t top, size_t left)
{
    if (front->faint[top / TRV_TILE] || front->faint[left / TRV_TILE] ||
        !finish_quickly(front, top, left))
        finish_carefully(front, cache, top, left);
}

trv_status trv_front_eliminate(trv_front *front)
{
    enum { GROUP = 8 * TRV_TILE }; /* rows that stay in the cache while the others pass */
    log_cache cache = {0};
    for (size_t first = 0; first < front->rows; first += GROUP) {
        const size_t end = first + GROUP < front->rows ? first + GROUP : front->rows;
        for (size_t left = 0; left < end; left += TRV_TILE)
            for (size_t top = left > first ? left : first; top < end; top += TRV_TILE)
                finish_tile(front, &cache, top, left);
    }
    free(cache.logs);
    free(cache.known);
    return cache.failed ? trv_no_memory("a harmonic field") : TRV_OK;
}

/* Where a band starts in a factor. */
static size_t factor_index(size_t pivots, size_t top)
{
    return top < pivots ? trv_front_index(top, 0)
                        : trv_front_index(pivots, 0) + (top - pivots) * pivots;
}

double *trv_front_factor(const trv_front *front)
{
    const size_t pivots = front->pivots;
    double *factor = malloc((factor_index(pivots, front->rows) + 1) * sizeof *factor);
    for (size_t top = 0; factor && top < front->rows; top += TRV_TILE)
        memcpy(factor + factor_index(pivots, top), band_of(front, top),
               (top < pivots ? top + TRV_TILE : pivots) * sizeof(column));
    return factor;
}

static double substitute_in_logs(const double *factor, size_t pivots, size_t rows,
                                 const double *logs, size_t j)
{
    double sum = -INFINITY;
    for (size_t i = j + 1; i < rows; i++) {
        const size_t r = i % TRV_TILE;
        sum =
            log_sum(sum, logs[i] + log_of(factor[factor_index(pivots, i - r) + j * TRV_TILE + r]));
    }
    return sum;
}

void trv_front_substitute(const double *factor, size_t pivots, size_t rows, size_t used,
                          double *logs, double *scratch)
{
    /* The factor has left the cache, and is read in an order that processors do not foresee. */
    for (size_t i = 0; i < factor_index(pivots, rows); i += 8)
        __builtin_prefetch(factor + i);
    for (size_t i = used; i < pivots; i++)
        logs[i] = -INFINITY; /* the spare pivots, which fill a tile, are read too */
    double most = -INFINITY;
    for (size_t i = pivots; i < rows; i++)
        most = logs[i] > most ? logs[i] : most;
    double *shares = scratch; /* of the highest u */
    for (size_t i = 0; i < rows; i++)
        shares[i] = i >= pivots && logs[i] > most + LOG_FAINT ? exp(logs[i] - most) : 0;
    for (size_t j = used; j-- > 0;) {
        double sums[TRV_TILE] = {0};
        for (size_t top = j - j % TRV_TILE; top < rows; top += TRV_TILE) {
            const double *weights = factor + factor_index(pivots, top) + j * TRV_TILE;
            for (size_t r = 0; r < TRV_TILE; r++)
                sums[r] += plain(weights[r]) * shares[top + r];
        }
        const double sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        const double scale = factor[trv_front_index(j, j)];
        if (sum > TRUSTED) {
            shares[j] = sum * scale;
            logs[j] = most + log(shares[j]);
        } else {
            logs[j] = substitute_in_logs(factor, pivots, rows, logs, j) + log(scale);
            shares[j] = plain(from_log(logs[j] - most));
        }
    }
}
