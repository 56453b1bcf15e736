#include "sim/contacts.h"
#include "core/check.h"
#include <stdlib.h>

#define STIFFNESS 1e5       /* N/m */
#define DAMPING 1e3         /* N·s/m */
#define SIDEWAYS_GRIP 0.5   /* of the grip along a belt */
#define SMOOTH_FRICTION 0.3 /* of the hull and the belts' flanks */
#define FLANK_COSINE 0.8    /* a normal nearer than this to the axles meets a flank */
#define NEAR_MARGIN 0.2

/* Contacts this close along a belt and this alike in direction act as one. */
#define MERGE_DISTANCE 0.04
#define MERGE_COSINE 0.95

enum { POINTS_PER_PAIR = 4, MAX_PATCHES = 16 };

typedef struct patch {
    trv_vec position;
    trv_vec normal;
    double depth;
    int points;
} patch;

typedef struct patch_list {
    patch items[MAX_PATCHES];
    int count;
    trv_vec axle;
    bool is_belt;
} patch_list;

trv_status trv_contacts_open(trv_contacts *contacts, const trv_blocks *ground, double friction)
{
    *contacts = (trv_contacts){
        .ground = ground,
        .near = calloc(ground->count, sizeof(const trv_block *)),
        .near_bounds = {.min = {INFINITY, INFINITY, INFINITY}},
        .probe = dCreateBox(NULL, 1, 1, 1),
        .joints = dJointGroupCreate(0),
        .friction = friction,
    };
    return contacts->near ? TRV_OK : trv_no_memory("the simulator's contacts");
}

void trv_contacts_release(trv_contacts *contacts)
{
    free(contacts->near);
    dGeomDestroy(contacts->probe);
    dJointGroupDestroy(contacts->joints);
}

static bool contains(const trv_bounds *outer, const trv_bounds *inner)
{
    return outer->min.x <= inner->min.x && outer->max.x >= inner->max.x &&
           outer->min.y <= inner->min.y && outer->max.y >= inner->max.y;
}

static void widen_near(trv_contacts *contacts, const trv_bounds *shape, trv_vec hull)
{
    const double reach = NEAR_MARGIN + fmax(fmax(shape->max.x - hull.x, hull.x - shape->min.x),
                                            fmax(shape->max.y - hull.y, hull.y - shape->min.y));
    contacts->near_bounds = (trv_bounds){{hull.x - reach, hull.y - reach, -INFINITY},
                                         {hull.x + reach, hull.y + reach, INFINITY}};
    contacts->near_count = 0;
    for (size_t i = 0; i < contacts->ground->count; i++)
        if (trv_bounds_overlap(&contacts->ground->items[i].bounds, &contacts->near_bounds))
            contacts->near[contacts->near_count++] = &contacts->ground->items[i];
}

static void take_shape_of(dGeomID probe, const trv_block *block)
{
    const trv_frame *f = &block->frame;
    dGeomBoxSetLengths(probe, 2 * block->half.x, 2 * block->half.y, 2 * block->half.z);
    dGeomSetPosition(probe, f->origin.x, f->origin.y, f->origin.z);
    dGeomSetRotation(probe, (dMatrix3){f->x.x, f->y.x, f->z.x, 0, f->x.y, f->y.y, f->z.y, 0, f->x.z,
                                       f->y.z, f->z.z, 0});
}

static bool belongs_to(const patch_list *list, const patch *old, const patch *point)
{
    trv_vec apart = trv_sub(point->position, old->position);
    if (list->is_belt) /* a belt is narrow, so its whole width is one place */
        apart = trv_sub(apart, trv_scale(list->axle, trv_dot(apart, list->axle)));
    return trv_dot(apart, apart) < MERGE_DISTANCE * MERGE_DISTANCE &&
           trv_dot(point->normal, old->normal) > MERGE_COSINE;
}

static void add_point(patch_list *list, const dContactGeom *found)
{
    const patch point = {trv_vec_from_ode(found->pos), trv_vec_from_ode(found->normal),
                         found->depth, 1};
    patch *shallowest = list->items;
    for (patch *old = list->items; old < list->items + list->count; old++) {
        if (belongs_to(list, old, &point)) {
            old->points++;
            old->position = trv_add(old->position, trv_scale(trv_sub(point.position, old->position),
                                                             1.0 / old->points));
            if (point.depth > old->depth) {
                old->depth = point.depth;
                old->normal = point.normal;
            }
            return;
        }
        if (old->depth < shallowest->depth)
            shallowest = old;
    }
    if (list->count < MAX_PATCHES)
        list->items[list->count++] = point;
    else if (point.depth > shallowest->depth)
        *shallowest = point;
}

static void store(dVector3 out, trv_vec v)
{
    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

/* ODE's test of a cylinder against a box is slow, and most wheels stand well within a block's top.
 * Returns the number of contacts, or -1 where a wheel is near an edge. */
static int wheel_on_top(dGeomID wheel, const trv_block *block, trv_vec axle, dContactGeom *found)
{
    dReal radius;
    dReal width;
    dGeomCylinderGetParams(wheel, &radius, &width);
    const trv_vec centre = trv_vec_from_ode(dGeomGetPosition(wheel));
    const trv_vec local = trv_point_to_frame(&block->frame, centre);
    const double reach = radius + width / 2;
    const trv_vec up = block->frame.z;
    const double lean = trv_dot(axle, up);
    if (fabs(local.x) + reach > block->half.x || fabs(local.y) + reach > block->half.y ||
        fabs(lean) > FLANK_COSINE)
        return -1;
    const trv_vec down =
        trv_scale(trv_sub(trv_scale(axle, lean), up), radius / sqrt(1 - lean * lean));
    int count = 0;
    for (int rim = -1; rim <= 1; rim += 2) {
        const trv_vec offset = trv_add(down, trv_scale(axle, rim * width / 2));
        found[count].depth = block->half.z - local.z - trv_dot(offset, up);
        store(found[count].pos, trv_add(centre, offset));
        store(found[count].normal, up);
        count += found[count].depth > 0;
    }
    return count;
}

static void collide_shape(trv_contacts *contacts, dGeomID shape, trv_vec hull, patch_list *list)
{
    dReal box[6];
    dGeomGetAABB(shape, box);
    const trv_bounds bounds = {{box[0], box[2], box[4]}, {box[1], box[3], box[5]}};
    if (!contains(&contacts->near_bounds, &bounds))
        widen_near(contacts, &bounds, hull);
    const bool is_wheel = dGeomGetClass(shape) == dCylinderClass;
    for (size_t i = 0; i < contacts->near_count; i++) {
        if (!trv_bounds_overlap(&contacts->near[i]->bounds, &bounds))
            continue;
        dContactGeom found[POINTS_PER_PAIR];
        int count = is_wheel ? wheel_on_top(shape, contacts->near[i], list->axle, found) : -1;
        if (count < 0) {
            take_shape_of(contacts->probe, contacts->near[i]);
            count = dCollide(shape, contacts->probe, POINTS_PER_PAIR, found, sizeof *found);
        }
        for (int point = 0; point < count; point++)
            add_point(list, &found[point]);
    }
}

static dContact make_contact(const trv_contacts *contacts, const patch_list *list,
                             const patch *where, double belt_speed, double time_step)
{
    const double yielding = time_step * STIFFNESS + DAMPING;
    dContact contact = {
        .surface = {.mode = dContactSoftERP | dContactSoftCFM | dContactApprox1,
                    .mu = SMOOTH_FRICTION,
                    .soft_erp = time_step * STIFFNESS / yielding,
                    .soft_cfm = 1 / yielding},
        .geom = {.depth = where->depth},
    };
    store(contact.geom.pos, where->position);
    store(contact.geom.normal, where->normal);
    if (list->is_belt && fabs(trv_dot(list->axle, where->normal)) < FLANK_COSINE) {
        const trv_vec along = trv_cross(list->axle, where->normal);
        store(contact.fdir1, trv_scale(along, 1 / trv_norm(along)));
        contact.surface.mode |= dContactFDir1 | dContactMu2 | dContactMotion1;
        contact.surface.mu = contacts->friction;
        contact.surface.mu2 = SIDEWAYS_GRIP * contacts->friction;
        contact.surface.motion1 = belt_speed;
    }
    return contact;
}

void trv_contacts_update(trv_contacts *contacts, const trv_rig *rig, const double belt_speeds[2],
                         double time_step)
{
    dJointGroupEmpty(contacts->joints);
    dBodyID hull = rig->bodies[TRV_BODY_HULL].id;
    const dReal *rotation = dBodyGetRotation(hull);
    patch_list list = {.axle = {rotation[1], rotation[5], rotation[9]}};
    for (int index = 0; index < TRV_BODY_BALANCE_BAR; index++) {
        const trv_rig_body *body = &rig->bodies[index];
        list.count = 0;
        list.is_belt = index != TRV_BODY_HULL;
        for (int i = 0; i < body->shape_count; i++)
            collide_shape(contacts, body->shapes[i], trv_vec_from_ode(dBodyGetPosition(hull)),
                          &list);
        const double belt_speed = list.is_belt ? belt_speeds[(index - TRV_BODY_TRACK) % 2] : 0;
        for (int i = 0; i < list.count; i++) {
            const dContact contact =
                make_contact(contacts, &list, &list.items[i], belt_speed, time_step);
            dJointAttach(dJointCreateContact(dBodyGetWorld(hull), contacts->joints, &contact),
                         body->id, NULL);
        }
    }
}
