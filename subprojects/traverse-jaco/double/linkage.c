/* The arm's geometry, from Kinova's classic Denavit-Hartenberg table. */
#include "machine.h"
#include <string.h>

#define DAMPING 1e-4

typedef struct row {
    double alpha, a, d, sign, offset;
} row;

static void fill_table(bool first_generation, row table[JOINTS])
{
    const double d1 = first_generation ? 0.2725 : 0.2755;
    const double d4 = first_generation ? 0.0743 : 0.0741;
    const double d6 = first_generation ? 0.1687 : 0.160;
    const double w = first_generation ? 55 : 60;
    const double k = sin(w / 2 * RADIANS) / sin(w * RADIANS);
    table[0] = (row){90, 0, d1, -1, 0};
    table[1] = (row){180, 0.410, 0, 1, -90};
    table[2] = (row){90, 0, -0.0098, 1, 90};
    table[3] = (row){w, 0, -(0.2073 + k * d4), 1, 0};
    table[4] = (row){w, 0, -k * 2 * d4, 1, -180};
    table[5] = (row){180, 0, -(k * d4 + d6), 1, first_generation ? 100 : 90};
}

void linkage_update(machine *arm, const double angles[JOINTS], linkage *links)
{
    row table[JOINTS];
    fill_table(arm->setup.robot_type == 0, table);
    *links = (linkage){.axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
    for (int i = 0; i < JOINTS; i++) {
        const double theta = table[i].sign * angles[i] + table[i].offset * RADIANS;
        const double cos_theta = cos(theta);
        const double sin_theta = sin(theta);
        const double cos_alpha = cos(table[i].alpha * RADIANS);
        const double sin_alpha = sin(table[i].alpha * RADIANS);
        for (int c = 0; c < 3; c++) {
            const double x = cos_theta * links->axes[i][0][c] + sin_theta * links->axes[i][1][c];
            const double y = cos_theta * links->axes[i][1][c] - sin_theta * links->axes[i][0][c];
            const double z = links->axes[i][2][c];
            links->axes[i + 1][0][c] = x;
            links->axes[i + 1][1][c] = cos_alpha * y + sin_alpha * z;
            links->axes[i + 1][2][c] = cos_alpha * z - sin_alpha * y;
            links->origin[i + 1][c] = links->origin[i][c] + table[i].d * z + table[i].a * x;
        }
    }
    for (int c = 0; c < 3; c++)
        links->tip[c] =
            links->origin[JOINTS][c] + arm->setup.stick_length * links->axes[JOINTS][2][c];
}

/* For R = Rx Ry Rz. */
void linkage_euler(const linkage *links, double euler[3])
{
    const double(*axes)[3] = links->axes[JOINTS];
    euler[0] = atan2(-axes[2][1], axes[2][2]);
    euler[1] = atan2(axes[2][0], hypot(axes[2][1], axes[2][2]));
    euler[2] = atan2(-axes[1][0], axes[0][0]);
}

/* The first joint counts the other way round. */
static double sense_of(int joint)
{
    return joint == 0 ? -1 : 1;
}

void linkage_point_speed(const linkage *links, int joint, const double point[3], double speed[3])
{
    const double *axis = links->axes[joint][2];
    const double *origin = links->origin[joint];
    for (int c = 0; c < 3; c++) {
        const int a = (c + 1) % 3;
        const int b = (c + 2) % 3;
        speed[c] =
            sense_of(joint) * (axis[a] * (point[b] - origin[b]) - axis[b] * (point[a] - origin[a]));
    }
}

/* Gauss-Jordan, which needs no pivoting on a positive definite matrix. */
static void eliminate(int rows, double system[JOINTS][JOINTS + 1])
{
    for (int pivot = 0; pivot < rows; pivot++)
        for (int r = 0; r < rows; r++) {
            const double factor = r == pivot ? 0 : system[r][pivot] / system[pivot][pivot];
            for (int c = 0; c <= rows; c++)
                system[r][c] -= factor * system[pivot][c];
        }
}

/* Damped least squares. */
void linkage_solve(const linkage *links, const double point[3], int rows, const double *wanted,
                   double speeds[JOINTS])
{
    double columns[JOINTS][6];
    double system[JOINTS][JOINTS + 1] = {{0}};
    for (int j = 0; j < JOINTS; j++) {
        linkage_point_speed(links, j, point, columns[j]);
        for (int c = 0; c < 3; c++)
            columns[j][3 + c] = sense_of(j) * links->axes[j][2][c];
    }
    for (int r = 0; r < rows; r++) {
        for (int c = 0; c < rows; c++)
            for (int j = 0; j < JOINTS; j++)
                system[r][c] += columns[j][r] * columns[j][c];
        system[r][r] += DAMPING;
        system[r][rows] = wanted[r];
    }
    eliminate(rows, system);
    memset(speeds, 0, JOINTS * sizeof *speeds);
    for (int j = 0; j < JOINTS; j++)
        for (int r = 0; r < rows; r++)
            speeds[j] += columns[j][r] * system[r][rows] / system[r][r];
}

void turn_about_z(const double vector[3], double angle, double turned[3])
{
    turned[0] = cos(angle) * vector[0] - sin(angle) * vector[1];
    turned[1] = sin(angle) * vector[0] + cos(angle) * vector[1];
    turned[2] = vector[2];
}
