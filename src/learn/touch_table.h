/* The thesis's touch strategy as a model keeps it. */
#ifndef TRV_LEARN_TOUCH_TABLE_H
#define TRV_LEARN_TOUCH_TABLE_H

#include "core/container.h"

/* A state is the number of known cells in each of five rows of five, as digits to the base 6. */
enum { TRV_TOUCH_ROWS = 5, TRV_TOUCH_COLUMNS = 5, TRV_TOUCH_CELLS = 22, TRV_TOUCH_STATES = 7776 };

typedef struct trv_touch_table {
    uint8_t order[TRV_TOUCH_STATES][TRV_TOUCH_CELLS]; /* each state's cells, best first */
} trv_touch_table;

/* A table with every state's cells in their own order; NULL if memory ran out. */
trv_touch_table *trv_touch_table_create(void);

void trv_write_touch_table(trv_writer *writer, const trv_touch_table *table);
trv_status trv_read_touch_table(trv_reader *reader, trv_touch_table **out);

#endif
