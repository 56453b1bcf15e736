/* What is done with a room once it is found. */
#include "core/check.h"
#include "core/geometry.h"
#include "nav/path.h"
#include <traverse/room.h>

static trv_point corner(const trv_room *room, size_t index)
{
    return trv_point_from(&room->corners[2 * (index % 4)]);
}

bool trv_room_contains(const trv_room *room, double x, double y)
{
    if (!room || room->size < TRV_SIZE_THROUGH(trv_room, reserved) || !room->found)
        return false;
    for (size_t i = 0; i < 4; i++) {
        const trv_point a = corner(room, i);
        const trv_point b = corner(room, i + 1);
        const double left = (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
        if (!(left / trv_point_distance(a, b) >= -room->inset))
            return false;
    }
    return true;
}

trv_status trv_room_sweep(const trv_room *room, const double from[2], double spacing,
                          trv_path **out)
{
    /* In half sides from corner 1: the even ones are corners, and the odd ones A to D. */
    static const size_t pattern[] = {0, 4, 1, 6, 3, 0, 5, 2, 7, 4};
    if (out)
        *out = NULL;
    if (!from || !out)
        return trv_null_argument(__func__, out ? "from" : "out");
    trv_room ours = {0};
    trv_status status = TRV_READ(trv_room, reserved, &ours, room);
    const trv_range ranges[] = {{"x", from[0], -1e9, 1e9},
                                {"y", from[1], -1e9, 1e9},
                                {"spacing", spacing, 0.001, INFINITY}};
    if (status == TRV_OK)
        status = TRV_CHECK_RANGES("room", ranges);
    if (status != TRV_OK)
        return status;
    if (!ours.found)
        return trv_path_refuse(TRV_PATH_NO_PATH, out);
    size_t first = 0;
    for (size_t i = 1; i < 4; i++)
        if (trv_point_distance(corner(&ours, i), trv_point_from(from)) <
            trv_point_distance(corner(&ours, first), trv_point_from(from)))
            first = i;
    double xy[10][2];
    for (size_t i = 0; i < 10; i++) {
        const trv_point a = corner(&ours, first + pattern[i] / 2);
        const trv_point b = corner(&ours, first + (pattern[i] + 1) / 2);
        xy[i][0] = (a.x + b.x) / 2;
        xy[i][1] = (a.y + b.y) / 2;
    }
    const double diagonal = trv_point_distance(corner(&ours, first), corner(&ours, first + 2));
    return trv_path_create((const double *)xy, 1 + (size_t)fmin(fmax(diagonal / spacing, 1), 9),
                           NAN, out);
}
