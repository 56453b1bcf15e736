#include "io/header.h"
#include "io/number.h"

trv_status trv_header_read(trv_text *text, const char *const *keys, int last, trv_entry *entries)
{
    bool begun = false;
    trv_span line;
    for (trv_text ahead = *text; trv_text_statement(&ahead, &line); *text = ahead) {
        const trv_span word = trv_span_word(&line);
        const int key = trv_span_find(word, keys);
        double number;
        /* A word and a number is no title: it may be a misspelt key that matters. */
        if (key < 0 && !begun && !trv_parse_number(trv_span_trim(line), &number))
            continue;
        if (key < 0 && trv_parse_number(word, &number))
            break;
        if (key < 0)
            return TRV_BAD_LINE(&ahead, "%s is neither a key of the header nor a number%s",
                                trv_span_quote(word).text, trv_text_cut_hint(&ahead));
        if (entries[key].name)
            return TRV_BAD_LINE(&ahead, "%s was already given on line %zu", keys[key],
                                entries[key].place.line);
        entries[key] = (trv_entry){keys[key], trv_span_trim(line), ahead};
        begun = true;
        if (key == last) {
            *text = ahead;
            break;
        }
    }
    return TRV_OK;
}

trv_status trv_entry_count(const trv_entry *entry, size_t *count)
{
    return entry->name ? trv_text_count(&entry->place, entry->name, entry->value, count) : TRV_OK;
}

trv_status trv_entry_take_count(trv_entry *entry, size_t *count)
{
    if (!entry->name)
        return TRV_OK;
    return trv_text_count(&entry->place, entry->name, trv_span_word(&entry->value), count);
}
