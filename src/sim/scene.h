/* A scene of convex solids ahead of a robot that stands at the origin and looks along x. */
#ifndef TRV_SIM_SCENE_H
#define TRV_SIM_SCENE_H

#include "core/class_limits.h"
#include "core/random.h"

enum { TRV_SCENE_SOLIDS = 20, TRV_SCENE_EYES = 3, TRV_SCENE_RAYS = 24000 };

/* A box that is turned about z, with a top that may slope. */
typedef struct trv_solid {
    double x, y;         /* the middle of its front edge */
    double cosine, sine; /* of its yaw */
    double depth, half_width;
    double bottom, top;
    double slope, bank; /* of the top, along it and to its left */
} trv_solid;

typedef enum trv_scanner {
    TRV_SCANNER_ROLLING, /* rays in no order */
    TRV_SCANNER_RASTER,  /* rings or pixels */
    TRV_SCANNER_FUSED,   /* several views, with the noise of their registration */
} trv_scanner;

typedef struct trv_scene {
    trv_class_limits limits;
    trv_solid solids[TRV_SCENE_SOLIDS];
    size_t solid_count;
    size_t ground_count;       /* the solids after these hang above the ground */
    double riser;              /* of its stairs, or 0 */
    bool groove;               /* its only edges are those of a gap that the tracks span */
    bool barred;               /* something hangs too low to pass under, and too high to climb */
    double dark_from, dark_to; /* in x: nothing here returns a ray */

    trv_scanner scanner;
    trv_vec eyes[TRV_SCENE_EYES];
    size_t eye_count;
} trv_scene;

/* What the geometry says of the way straight ahead. */
typedef struct trv_truth {
    trv_class ground; /* were all of it in sight */
    double height;
    double hidden;      /* the longest stretch that no eye can see and no rise explains */
    double hardly_seen; /* the same, with ground that rays only graze */
    double allowed;     /* a longer one makes the way unknown */
    bool standing;      /* a wall that rises, and so is in sight */
} trv_truth;

trv_scene trv_scene_draw(const trv_robot_config *robot, trv_random *random);

/* In units of `direction`, to the first of the first `count` solids; or INFINITY. */
double trv_scene_cast(const trv_scene *scene, size_t count, trv_vec from, trv_vec direction);

/* Writes at most TRV_SCENE_RAYS points, and returns their number. */
size_t trv_scene_scan(const trv_scene *scene, trv_random *random, trv_vec *points);

trv_truth trv_scene_truth(const trv_scene *scene);

#endif
