#include "learn/touch_table.h"
#include "core/check.h"
#include <stdlib.h>

trv_touch_table *trv_touch_table_create(void)
{
    trv_touch_table *table = malloc(sizeof *table);
    for (size_t state = 0; table && state < TRV_TOUCH_STATES; state++)
        for (size_t i = 0; i < TRV_TOUCH_CELLS; i++)
            table->order[state][i] = (uint8_t)i;
    return table;
}

/* Most states are never visited, and are left out. */
void trv_write_touch_table(trv_writer *writer, const trv_touch_table *table)
{
    for (size_t state = 0; state < TRV_TOUCH_STATES; state++) {
        bool learned = false;
        for (size_t i = 0; i < TRV_TOUCH_CELLS; i++)
            learned |= table->order[state][i] != i;
        if (!learned)
            continue;
        trv_write_u16(writer, (uint16_t)state);
        trv_write_bytes(writer, table->order[state], TRV_TOUCH_CELLS);
    }
}

static bool holds_each_cell_once(const uint8_t *order)
{
    uint32_t cells = 0;
    for (size_t i = 0; i < TRV_TOUCH_CELLS; i++)
        cells |= order[i] < TRV_TOUCH_CELLS ? 1U << order[i] : 0;
    return cells == (1U << TRV_TOUCH_CELLS) - 1;
}

trv_status trv_read_touch_table(trv_reader *reader, trv_touch_table **out)
{
    *out = trv_touch_table_create();
    if (!*out)
        return trv_no_memory("a touch strategy");
    while (reader->left > 0) {
        const unsigned state = trv_read_u16(reader);
        const uint8_t *order = trv_read_bytes(reader, TRV_TOUCH_CELLS);
        if (!order || state >= TRV_TOUCH_STATES || !holds_each_cell_once(order))
            return trv_set_error(TRV_ERR_FORMAT, "state %u of the touch strategy is damaged",
                                 state);
        memcpy((*out)->order[state], order, TRV_TOUCH_CELLS);
    }
    return TRV_OK;
}
