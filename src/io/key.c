#include "io/key.h"
#include <stdio.h>
#include <string.h>

enum { LONGEST_KEY = 48, NEAR = 2, FAR = 1000 };

bool trv_key_equal(trv_span a, trv_span b)
{
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

trv_span trv_key_section(const char *path)
{
    const char *dot = strchr(path, '.');
    return (trv_span){path, dot ? (size_t)(dot - path) : 0};
}

trv_span trv_key_leaf(const char *path)
{
    const char *dot = strchr(path, '.');
    const char *leaf = dot ? dot + 1 : path;
    return (trv_span){leaf, strlen(leaf)};
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest edits that turn `word` into `key`; a capital in `word` is free. */
static size_t edits(trv_span word, trv_span key)
{
    size_t row[LONGEST_KEY + 1];
    for (size_t k = 0; k <= key.length; k++)
        row[k] = k;
    for (size_t w = 0; w < word.length; w++) {
        const int letter = (unsigned char)word.start[w];
        const int lower = letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= key.length; k++) {
            const size_t changed = diagonal + (lower != key.start[k - 1]);
            diagonal = row[k];
            row[k] = least(changed, least(row[k], row[k - 1]) + 1);
        }
    }
    return row[key.length];
}

/* A word that only lacks or adds an affix, as "pitch" and "max_pitch_deg" do, is nearly right. */
static size_t distance(trv_span word, trv_span key)
{
    if (key.length > LONGEST_KEY || word.length > LONGEST_KEY)
        return FAR;
    const size_t count = edits(word, key);
    const size_t shorter = least(word.length, key.length);
    const size_t surplus = word.length + key.length - 2 * shorter;
    if (count <= NEAR && count < shorter)
        return count;
    return count == surplus && shorter >= 4 ? NEAR + count : FAR;
}

bool trv_key_is_near(trv_span word, const char *key)
{
    return distance(word, trv_key_leaf(key)) < FAR;
}

/* What stands for `path` within `section`: its leaf, or at the top level its section. */
static trv_span entry_in(trv_span section, const char *path)
{
    const trv_span own = trv_key_section(path);
    if (trv_key_equal(own, section))
        return trv_key_leaf(path);
    return section.length == 0 ? own : (trv_span){"", 0};
}

static trv_suggestion list_keys(trv_span section, const char *const *paths)
{
    trv_suggestion list = {"expected one of"};
    trv_span previous = {"", 0};
    for (const char *const *path = paths; *path; path++) {
        const trv_span entry = entry_in(section, *path);
        if (entry.length == 0 || trv_key_equal(entry, previous))
            continue;
        const size_t used = strlen(list.text);
        snprintf(list.text + used, sizeof list.text - used, "%s %.*s", previous.length ? "," : "",
                 (int)entry.length, entry.start);
        previous = entry;
    }
    return list;
}

trv_suggestion trv_key_suggest(trv_span section, trv_span word, const char *const *paths)
{
    trv_suggestion best = list_keys(section, paths);
    size_t best_distance = FAR;
    for (const char *const *path = paths; *path; path++) {
        const trv_span entry = entry_in(section, *path);
        const size_t here = distance(word, entry);
        if (here < best_distance) {
            best_distance = here;
            snprintf(best.text, sizeof best.text, "did you mean '%.*s'?", (int)entry.length,
                     entry.start);
        }
    }
    for (const char *const *path = paths; *path && best_distance > NEAR; path++) {
        const trv_span home = trv_key_section(*path);
        const trv_span leaf = trv_key_leaf(*path);
        const bool misplaced = best_distance == FAR && trv_key_equal(word, leaf);
        const bool flattened = distance(word, (trv_span){*path, strlen(*path)}) <= NEAR;
        if (home.length > 0 && (misplaced || flattened)) {
            best_distance = 0;
            snprintf(best.text, sizeof best.text, "did you mean '%s' under '%.*s'?", leaf.start,
                     (int)home.length, home.start);
        }
    }
    return best;
}
