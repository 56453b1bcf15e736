#include "sim/rig.h"

/* ODE has no gear joint for moving bodies, so the differential is built as on many rovers: a bar
 * that turns on the hull, with a rod to a crank on each track. It has this share of the hull's
 * mass.
 */
#define BAR_SHARE 0.1

/* A geared servo adds its rotor's inertia to the flipper, here per N·m of its torque. Without it
 * the iterative solver leaves so light a link spongy. */
#define ROTOR_INERTIA_PER_TORQUE 0.003

static double side_sign(int side)
{
    return side == 0 ? 1 : -1;
}

static double outward_sign(int flipper)
{
    return flipper < TRV_REAR_LEFT ? 1 : -1;
}

static double axle_height(const trv_robot_config *robot)
{
    return robot->track_radius - robot->origin_height;
}

/* The angle between a flipper's centre line and either of its belts. */
static double taper(const trv_robot_config *robot)
{
    return asin((robot->track_radius - robot->flipper_tip_radius) / robot->flipper_length);
}

static void add_body(trv_rig_body *body, dWorldID world, const dMass *mass, trv_vec centre)
{
    body->id = dBodyCreate(world);
    dBodySetMass(body->id, mass);
    dBodySetPosition(body->id, centre.x, centre.y, centre.z);
    dBodySetGyroscopicMode(body->id, 0); /* negligible at these speeds, and costly */
}

static void attach_shape(trv_rig_body *body, dGeomID shape, trv_vec centre, const dMatrix3 rotation)
{
    dGeomSetBody(shape, body->id);
    dGeomSetOffsetWorldPosition(shape, centre.x, centre.y, centre.z);
    dGeomSetOffsetRotation(shape, rotation);
    body->shapes[body->shape_count++] = shape;
}

static void add_box(trv_rig_body *body, trv_vec centre, trv_vec size, double pitch)
{
    dMatrix3 rotation;
    dRFromAxisAndAngle(rotation, 0, 1, 0, pitch);
    attach_shape(body, dCreateBox(NULL, size.x, size.y, size.z), centre, rotation);
}

static void add_wheel(trv_rig_body *body, trv_vec centre, double radius, double width)
{
    dMatrix3 rotation;
    dRFromAxisAndAngle(rotation, 1, 0, 0, TRV_PI / 2);
    attach_shape(body, dCreateCylinder(NULL, radius, width), centre, rotation);
}

static dJointID add_hinge(dBodyID moving, dBodyID base, trv_vec anchor, trv_vec axis)
{
    dJointID joint = dJointCreateHinge(dBodyGetWorld(base), NULL);
    dJointAttach(joint, moving, base);
    dJointSetHingeAnchor(joint, anchor.x, anchor.y, anchor.z);
    dJointSetHingeAxis(joint, axis.x, axis.y, axis.z);
    return joint;
}

/* A flipper's centre of mass is this far along its centre line. */
#define FLIPPER_BALANCE 0.4

static double hull_mass(const trv_robot_config *robot)
{
    return robot->mass - 2 * robot->track_mass - TRV_FLIPPERS * robot->flipper_mass;
}

/* Level with the cranks, which are as long as half the bar, so that both turn alike. */
static trv_vec bar_centre(const trv_robot_config *robot)
{
    return (trv_vec){-robot->track_length / 2, 0, robot->track_separation / 2};
}

static void build_hull(trv_rig *rig, dWorldID world, const trv_robot_config *robot)
{
    const double flipper_z =
        axle_height(robot) - FLIPPER_BALANCE * robot->flipper_length * sin(taper(robot));
    trv_vec moment = trv_scale(trv_vec_from(robot->centre_of_mass), robot->mass);
    moment.z -= 2 * robot->track_mass * axle_height(robot);
    moment.z -= TRV_FLIPPERS * robot->flipper_mass * flipper_z;
    const double bar_mass = robot->differential_limit > 0 ? BAR_SHARE * hull_mass(robot) : 0;
    moment = trv_sub(moment, trv_scale(bar_centre(robot), bar_mass));
    rig->hull_centre = trv_scale(moment, 1 / (hull_mass(robot) - bar_mass));

    const trv_vec min = trv_vec_from(robot->body_min);
    const trv_vec size = trv_sub(trv_vec_from(robot->body_max), min);
    dMass mass;
    dMassSetBoxTotal(&mass, hull_mass(robot) - bar_mass, size.x, size.y, size.z);
    add_body(&rig->bodies[TRV_BODY_HULL], world, &mass, rig->hull_centre);
    add_box(&rig->bodies[TRV_BODY_HULL], trv_add(min, trv_scale(size, 0.5)), size, 0);
}

static void build_track(trv_rig *rig, dWorldID world, const trv_robot_config *robot, int side)
{
    trv_rig_body *track = &rig->bodies[TRV_BODY_TRACK + side];
    const double sign = side_sign(side);
    const trv_vec centre = {0, sign * robot->track_separation / 2, axle_height(robot)};
    const trv_vec size = {robot->track_length, robot->track_width, 2 * robot->track_radius};
    dMass mass;
    dMassSetBoxTotal(&mass, robot->track_mass, size.x + size.z, size.y, size.z);
    add_body(track, world, &mass, centre);
    add_box(track, centre, size, 0);

    /* One wheel stands for the track's and the flipper's, which share an axle and a speed. */
    const double inner = (robot->track_separation - robot->track_width) / 2;
    const double outer = fmax(robot->flipper_separation + robot->flipper_width,
                              robot->track_separation + robot->track_width) /
                         2;
    for (int end = -1; end <= 1; end += 2)
        add_wheel(track, (trv_vec){end * size.x / 2, sign * (inner + outer) / 2, centre.z},
                  robot->track_radius, outer - inner);

    dJointID rocker = add_hinge(track->id, rig->bodies[TRV_BODY_HULL].id, (trv_vec){0, centre.y, 0},
                                (trv_vec){0, 1, 0});
    dJointSetHingeParam(rocker, dParamLoStop, -robot->differential_limit);
    dJointSetHingeParam(rocker, dParamHiStop, robot->differential_limit);
    rig->rockers[side] = rocker;
}

static void build_differential(trv_rig *rig, dWorldID world, const trv_robot_config *robot)
{
    trv_rig_body *bar = &rig->bodies[TRV_BODY_BALANCE_BAR];
    const double half_span = robot->track_separation / 2;
    dMass mass;
    dMassSetSphereTotal(&mass, BAR_SHARE * hull_mass(robot), 1.5 * half_span);
    const trv_vec centre = bar_centre(robot);
    add_body(bar, world, &mass, centre);
    add_hinge(bar->id, rig->bodies[TRV_BODY_HULL].id, centre, (trv_vec){0, 0, 1});
    for (int side = 0; side < 2; side++) {
        const double y = side_sign(side) * half_span;
        dJointID rod = dJointCreateDBall(world, NULL);
        dJointAttach(rod, bar->id, rig->bodies[TRV_BODY_TRACK + side].id);
        dJointSetDBallAnchor1(rod, centre.x, y, centre.z);
        dJointSetDBallAnchor2(rod, 0, y, centre.z);
    }
}

static void build_flipper(trv_rig *rig, dWorldID world, const trv_robot_config *robot, int index)
{
    trv_rig_body *flipper = &rig->bodies[TRV_BODY_FLIPPER + index];
    const double outward = outward_sign(index);
    const double length = robot->flipper_length;
    const double slant = taper(robot);
    const trv_vec pivot = {outward * robot->track_length / 2,
                           side_sign(index % 2) * robot->flipper_separation / 2,
                           axle_height(robot)};
    const trv_vec to_tip = {outward * length * cos(slant), 0, -length * sin(slant)};

    dMass mass;
    const double inertia = robot->flipper_mass * length * length / 12 +
                           ROTOR_INERTIA_PER_TORQUE * robot->flipper_torque;
    dMassSetParameters(&mass, robot->flipper_mass, 0, 0, 0, inertia, inertia, inertia, 0, 0, 0);
    add_body(flipper, world, &mass, trv_add(pivot, trv_scale(to_tip, FLIPPER_BALANCE)));
    add_wheel(flipper, trv_add(pivot, to_tip), robot->flipper_tip_radius, robot->flipper_width);

    /* Each belt is a box whose outer face is tangent to both wheels. */
    const trv_vec size = {length * cos(slant), robot->flipper_width, 2 * robot->flipper_tip_radius};
    const double inset = robot->track_radius - robot->flipper_tip_radius;
    for (int upper = 0; upper < 2; upper++) {
        const double dip = upper * 2 * slant;
        const trv_vec along = {outward * cos(dip), 0, -sin(dip)};
        const trv_vec out = {outward * sin(dip), 0, upper ? cos(dip) : -1};
        const trv_vec offset = trv_add(trv_scale(along, size.x / 2), trv_scale(out, inset));
        add_box(flipper, trv_add(pivot, offset), size, outward * dip);
    }

    /* About this axis, a positive angle raises the tip. */
    rig->flipper_joints[index] = add_hinge(flipper->id, rig->bodies[TRV_BODY_TRACK + index % 2].id,
                                           pivot, (trv_vec){0, -outward, 0});
    dJointSetFeedback(rig->flipper_joints[index], &rig->flipper_loads[index]);
}

void trv_rig_build(trv_rig *rig, dWorldID world, const trv_robot_config *robot)
{
    build_hull(rig, world, robot);
    for (int side = 0; side < 2; side++)
        build_track(rig, world, robot, side);
    if (robot->differential_limit > 0)
        build_differential(rig, world, robot);
    for (int i = 0; i < TRV_FLIPPERS; i++)
        build_flipper(rig, world, robot, i);
}

void trv_rig_release(trv_rig *rig)
{
    for (int body = 0; body < TRV_BODIES; body++)
        for (int i = 0; i < rig->bodies[body].shape_count; i++)
            dGeomDestroy(rig->bodies[body].shapes[i]);
}

static trv_pose body_pose(dBodyID body)
{
    const dReal *p = dBodyGetPosition(body);
    const dReal *q = dBodyGetQuaternion(body);
    return (trv_pose){{p[0], p[1], p[2]}, {q[1], q[2], q[3], q[0]}};
}

static void transform_body(dBodyID body, const trv_pose *transform)
{
    const trv_pose before = body_pose(body);
    const trv_pose after = trv_pose_compose(transform, &before);
    const double *q = after.orientation;
    dBodySetPosition(body, after.position[0], after.position[1], after.position[2]);
    dBodySetQuaternion(body, (dQuaternion){q[3], q[0], q[1], q[2]});
}

void trv_rig_place(trv_rig *rig, const trv_pose *pose, const double flippers[TRV_FLIPPERS])
{
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        dVector3 pivot;
        dJointGetHingeAnchor(rig->flipper_joints[i], pivot);
        const trv_pose from_pivot = {{-pivot[0], -pivot[1], -pivot[2]}, {0, 0, 0, 1}};
        const trv_pose turned = trv_pose_from_angles(pivot[0], pivot[1], pivot[2], 0,
                                                     -outward_sign(i) * flippers[i], 0);
        const trv_pose about_pivot = trv_pose_compose(&turned, &from_pivot);
        transform_body(rig->bodies[TRV_BODY_FLIPPER + i].id, &about_pivot);
    }
    for (int body = 0; body < TRV_BODIES; body++)
        if (rig->bodies[body].id)
            transform_body(rig->bodies[body].id, pose);
}

trv_pose trv_rig_pose(const trv_rig *rig)
{
    const trv_pose hull = body_pose(rig->bodies[TRV_BODY_HULL].id);
    const trv_vec centre = rig->hull_centre;
    const trv_pose origin = {{-centre.x, -centre.y, -centre.z}, {0, 0, 0, 1}};
    return trv_pose_compose(&hull, &origin);
}
