#include "core/robot_fields.h"
#include "core/geometry.h"
#include <string.h>

/* Far beyond any flipper robot, yet low enough to catch millimetres and grams. */
#define MAX_LENGTH 5.0
#define MAX_MASS 2000.0
#define MAX_TORQUE 1e5
#define MAX_RANGE 500.0

#define CONFIG(member, key, count, type, low, high)                                                \
    {                                                                                              \
#member, key, offsetof(trv_robot_config, member), count, TRV_FIELD_##type, low, high       \
    }
#define POSTURE(name, key, member, type, low, high)                                                \
    {                                                                                              \
        name, key, offsetof(trv_posture, member), 2, TRV_FIELD_##type, low, high                   \
    }
#define SENSOR(member, key, count, type, low, high)                                                \
    {                                                                                              \
#member, key, offsetof(trv_sensor, member), count, TRV_FIELD_##type, low, high             \
    }
#define SCHEMA(noun, type, fields)                                                                 \
    {                                                                                              \
        noun, offsetof(type, name), fields, sizeof(fields) / sizeof(trv_field)                     \
    }

static const trv_field config_fields[] = {
    CONFIG(origin_height, "body.origin_height", 1, FROM, 0, MAX_LENGTH),
    CONFIG(height, "body.height", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(body_min, "body.box_min", 3, FROM, -MAX_LENGTH, MAX_LENGTH),
    CONFIG(body_max, "body.box_max", 3, FROM, -MAX_LENGTH, MAX_LENGTH),
    CONFIG(mass, "body.total_mass", 1, ABOVE, 0, MAX_MASS),
    CONFIG(centre_of_mass, "body.centre_of_mass", 3, FROM, -MAX_LENGTH, MAX_LENGTH),

    CONFIG(track_length, "tracks.length", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(track_separation, "tracks.separation", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(track_width, "tracks.width", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(track_radius, "tracks.radius", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(track_mass, "tracks.mass", 1, ABOVE, 0, MAX_MASS),
    CONFIG(differential_limit, "tracks.differential_deg", 1, FROM, 0, TRV_PI / 2),

    CONFIG(flipper_length, "flippers.length", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(flipper_separation, "flippers.separation", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(flipper_width, "flippers.width", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(flipper_tip_radius, "flippers.tip_radius", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(flipper_mass, "flippers.mass", 1, ABOVE, 0, MAX_MASS),
    CONFIG(flipper_speed, "flippers.speed_deg", 1, FROM, 5 * TRV_DEGREE, 4 * TRV_PI),
    CONFIG(flipper_torque, "flippers.torque", 1, ABOVE, 0, MAX_TORQUE),
    CONFIG(flipper_torque_per_ampere, "flippers.torque_per_ampere", 1, ABOVE, 0, MAX_TORQUE),

    CONFIG(max_speed, "drive.max_speed", 1, ABOVE, 0, 10),
    CONFIG(cruise_speed, "drive.cruise_speed", 1, ABOVE, 0, 10),
    CONFIG(acceleration, "drive.acceleration", 1, ABOVE, 0, 50),
    CONFIG(deceleration, "drive.deceleration", 1, ABOVE, 0, 50),
    CONFIG(steering_efficiency, "drive.steering_efficiency", 1, ABOVE, 0, 1),

    CONFIG(max_step_up, "limits.step_up", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(max_step_down, "limits.step_down", 1, ABOVE, 0, MAX_LENGTH),
    CONFIG(max_pitch, "limits.pitch_deg", 1, FROM, 2 * TRV_DEGREE, TRV_PI / 2),
    CONFIG(max_roll, "limits.roll_deg", 1, FROM, 2 * TRV_DEGREE, TRV_PI / 2),
    CONFIG(max_impact, "limits.impact", 1, ABOVE, 0, 1000),
};

static const trv_field posture_fields[] = {
    POSTURE("front_angles", "front_deg", angles[TRV_FRONT_LEFT], FROM, -TRV_PI, TRV_PI),
    POSTURE("rear_angles", "rear_deg", angles[TRV_REAR_LEFT], FROM, -TRV_PI, TRV_PI),
    POSTURE("front_torque_limits", "front_torque", torque_limits[TRV_FRONT_LEFT], ABOVE, 0,
            MAX_TORQUE),
    POSTURE("rear_torque_limits", "rear_torque", torque_limits[TRV_REAR_LEFT], ABOVE, 0,
            MAX_TORQUE),
};

static const trv_field sensor_fields[] = {
    SENSOR(pose.position, "position", 3, FROM, -MAX_LENGTH, MAX_LENGTH),
    SENSOR(pose.orientation, "quaternion", 4, FROM, -1.01, 1.01),
    SENSOR(min_range, "min_range", 1, FROM, 0, MAX_RANGE),
    SENSOR(max_range, "max_range", 1, ABOVE, 0, MAX_RANGE),
    SENSOR(horizontal_fov, "horizontal_fov_deg", 1, ABOVE, 0, 2 * TRV_PI),
    SENSOR(vertical_fov, "vertical_fov_deg", 1, ABOVE, 0, TRV_PI),
    SENSOR(range_noise, "range_noise", 1, FROM, 0, 1),
    SENSOR(scan_rate, "scan_rate", 1, ABOVE, 0, 1000),
    SENSOR(rays, "rays", 1, WHOLE, 1, 1e7),
};

const trv_schema trv_config_schema = SCHEMA("robot", trv_robot_config, config_fields);
const trv_schema trv_posture_schema = SCHEMA("posture", trv_posture, posture_fields);
const trv_schema trv_sensor_schema = SCHEMA("sensor", trv_sensor, sensor_fields);

const trv_field *trv_schema_find(const trv_schema *schema, const char *name)
{
    for (size_t i = 0; i < schema->count; i++)
        if (strcmp(schema->fields[i].name, name) == 0)
            return &schema->fields[i];
    return NULL;
}

double trv_field_get(const trv_field *field, const void *record, size_t index)
{
    const void *member = (const char *)record + field->offset;
    if (field->type == TRV_FIELD_WHOLE)
        return (double)*(const size_t *)member;
    return ((const double *)member)[index];
}

void trv_field_set(const trv_field *field, void *record, size_t index, double value)
{
    void *member = (char *)record + field->offset;
    if (field->type == TRV_FIELD_WHOLE)
        *(size_t *)member = trv_field_allows(field, value) ? (size_t)value : 0;
    else
        ((double *)member)[index] = value;
}

bool trv_field_allows(const trv_field *field, double value)
{
    if (field->type == TRV_FIELD_WHOLE && value != floor(value))
        return false;
    const bool high_enough =
        field->type == TRV_FIELD_ABOVE ? value > field->low : value >= field->low;
    return high_enough && value <= field->high;
}

bool trv_field_is_angle(const trv_field *field)
{
    const char *suffix = strrchr(field->key, '_');
    return suffix && strcmp(suffix, "_deg") == 0;
}
