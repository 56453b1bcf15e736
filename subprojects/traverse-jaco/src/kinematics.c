#include "kinematics.h"

#define UPPER_ARM 0.41
#define FOREARM_LINK 0.2073
#define ELBOW_OFFSET 0.0098

#define EASY_REACH 0.64         /* shoulder to wrist, beyond which the stick leans instead */
#define WRIST_ALLOWANCE 0.03    /* what the middle wrist link typically adds to the tool */
#define LEAN_PER_METRE 6.0      /* keeps the wrist's speed finite where the arm straightens */
#define MOST_LEAN (60 * DEGREE) /* of the stick from the line to the shoulder */
#define LEAST_LEAN (7 * DEGREE) /* keeps the shoulder off its stop at depth */
#define MOST_DROOP (104 * DEGREE)
#define LEAST_BEND (10 * DEGREE)
#define MOST_BEND (158 * DEGREE)
#define LOWEST_UPPER_ARM (-42 * DEGREE)

enum { REFINEMENTS = 8 };

/* Lengths along the axes of the three wrist joints. */
typedef struct spans {
    double forearm, middle, hand;
} spans;

static spans spans_of(const jaco_model *model)
{
    const double half = model->wrist_link / (2 * cos(model->wrist_bend / 2));
    return (spans){FOREARM_LINK + half, 2 * half, half + model->hand};
}

static jaco_vec mix(jaco_vec a, jaco_vec b, double angle)
{
    return vec_along(vec_scale(a, cos(angle)), b, sin(angle));
}

jaco_skeleton jaco_forward(const jaco_chain *chain, const jaco_joints *joints)
{
    const double *q = joints->at;
    const spans span = spans_of(&chain->model);
    const double bend = chain->model.wrist_bend;
    const double heading = chain->yaw + M_PI - q[BASE];
    const jaco_vec up = {0, 0, 1};
    const jaco_vec out = {cos(heading), sin(heading), 0};
    const jaco_vec right = {out.y, -out.x, 0};
    const double upper_rise = 1.5 * M_PI - q[SHOULDER];
    const double fore_rise = upper_rise + q[ELBOW] - M_PI;
    const jaco_vec forearm = mix(out, up, fore_rise);
    const jaco_vec under = mix(out, up, fore_rise - M_PI / 2);

    /* Each wrist link leans from the one before it, in a direction that its joint turns. */
    const jaco_vec hinge = mix(under, right, q[FOREARM]);
    const jaco_vec lean = mix(under, right, q[FOREARM] + M_PI / 2);
    const jaco_vec middle = mix(forearm, lean, bend);
    const jaco_vec back = mix(forearm, lean, bend - M_PI / 2);
    const jaco_vec stick = mix(middle, mix(back, hinge, q[WRIST]), bend);

    jaco_skeleton bones;
    const jaco_vec shoulder = vec_along(chain->foot, up, chain->model.shoulder_height);
    bones.elbow = vec_along(shoulder, mix(out, up, upper_rise), UPPER_ARM);
    bones.wrist = vec_along(vec_along(bones.elbow, right, -ELBOW_OFFSET), forearm, span.forearm);
    bones.wrist = vec_along(bones.wrist, middle, span.middle);
    bones.fingers = vec_along(bones.wrist, stick, span.hand);
    bones.tip = vec_along(bones.fingers, stick, chain->stick_length);
    return bones;
}

/* An upright stick is the least likely to slide, or to meet an edge with its shaft. */
static double choose_tilt(const jaco_chain *chain, double tool, double out, double up)
{
    const double far = sqrt(out * out + up * up);
    const double cosine = (far * far + tool * tool - EASY_REACH * EASY_REACH) / (2 * far * tool);
    const double slack = fmax(EASY_REACH + tool - far, 0);
    const double lean =
        clamp(fmin(acos(clamp(cosine, -1, 1)), LEAN_PER_METRE * slack), LEAST_LEAN, MOST_LEAN);
    return clamp(atan2(out, -up) - lean, 0, chain->max_tilt);
}

/* The stick is kept parallel to the arm's upright plane. That makes a planar arm of three links,
 * whose lengths and sideways offset depend a little on the stick's droop from the forearm, and it
 * has no singularity where the wrist is straight. */
bool jaco_inverse(const jaco_chain *chain, jaco_vec tip, jaco_joints *joints)
{
    const spans span = spans_of(&chain->model);
    const jaco_vec way = vec_sub(tip, chain->foot);
    const double radius = sqrt(way.x * way.x + way.y * way.y);
    const double up = way.z - chain->model.shoulder_height;
    const double tool = span.hand + chain->stick_length;
    const double tilt = choose_tilt(chain, tool + WRIST_ALLOWANCE, radius, up);
    const double cos_bend = cos(chain->model.wrist_bend);
    double droop = 45 * DEGREE;
    double across = 0;
    double aside = 0;
    double bend = 0;
    double upper_rise = 0;
    for (int i = 0; i < REFINEMENTS; i++) {
        const double cos_half = cos(clamp(droop, -MOST_DROOP, MOST_DROOP) / 2);
        const double within = cos_bend / cos_half;
        const double extra = span.middle * within / (2 * cos_half);
        const double fore = span.forearm + extra;
        across = sqrt(1 - within * within);
        aside = ELBOW_OFFSET - across * span.middle;
        const double x = sqrt(radius * radius - aside * aside) - (tool + extra) * sin(tilt);
        const double z = up + (tool + extra) * cos(tilt);
        const double cosine =
            (x * x + z * z - UPPER_ARM * UPPER_ARM - fore * fore) / (2 * UPPER_ARM * fore);
        bend = acos(clamp(cosine, -1, 1));
        upper_rise = atan2(z, x) + atan2(fore * sin(bend), UPPER_ARM + fore * cos(bend));
        droop = upper_rise - bend + M_PI / 2 - tilt;
    }
    const double heading = atan2(way.y, way.x) - asin(aside / radius);
    *joints = (jaco_joints){{chain->yaw + M_PI - heading, 1.5 * M_PI - upper_rise, M_PI - bend,
                             -atan2(cos_bend * tan(droop / 2), across),
                             2 * asin(sin(droop / 2) / sin(chain->model.wrist_bend))}};
    return bend >= LEAST_BEND && bend <= MOST_BEND && upper_rise >= LOWEST_UPPER_ARM &&
           fabs(droop) <= MOST_DROOP;
}

double jaco_joint_distance(const jaco_joints *a, const jaco_joints *b)
{
    double most = 0;
    for (int i = 0; i < DRIVEN_JOINTS; i++)
        most = fmax(most, fabs(turn_between(a->at[i], b->at[i])));
    return most;
}
