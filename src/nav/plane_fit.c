#include "nav/plane_fit.h"

void trv_moments_add(trv_moments *moments, trv_vec point)
{
    if (moments->count == 0)
        moments->first = point;
    const trv_vec p = trv_sub(point, moments->first);
    moments->count++;
    moments->sum = trv_add(moments->sum, p);
    moments->rows[0] = trv_add(moments->rows[0], trv_scale(p, p.x));
    moments->rows[1] = trv_add(moments->rows[1], trv_scale(p, p.y));
    moments->rows[2] = trv_add(moments->rows[2], trv_scale(p, p.z));
}

/* In rising order, by the trigonometric solution of the cubic: there is a fit for every cube of
 * points, which is too many for LAPACK. */
static void eigenvalues(const trv_vec rows[3], double values[3])
{
    const double mean = (rows[0].x + rows[1].y + rows[2].z) / 3;
    const trv_vec a = trv_sub(rows[0], (trv_vec){mean, 0, 0});
    const trv_vec b = trv_sub(rows[1], (trv_vec){0, mean, 0});
    const trv_vec c = trv_sub(rows[2], (trv_vec){0, 0, mean});
    const double spread = sqrt((trv_dot(a, a) + trv_dot(b, b) + trv_dot(c, c)) / 6);
    const double cube = 2 * spread * spread * spread;
    const double cosine = cube > 0 ? trv_dot(a, trv_cross(b, c)) / cube : 0;
    const double angle = acos(trv_clamp(cosine, -1, 1)) / 3;
    values[0] = mean + 2 * spread * cos(angle + 2 * TRV_PI / 3);
    values[2] = mean + 2 * spread * cos(angle);
    values[1] = 3 * mean - values[0] - values[2];
}

static trv_vec eigenvector(const trv_vec rows[3], double value)
{
    const trv_vec shifted[3] = {trv_sub(rows[0], (trv_vec){value, 0, 0}),
                                trv_sub(rows[1], (trv_vec){0, value, 0}),
                                trv_sub(rows[2], (trv_vec){0, 0, value})};
    trv_vec best = {0, 0, 1};
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        const trv_vec across = trv_cross(shifted[i], shifted[(i + 1) % 3]);
        const double length = trv_norm(across);
        if (length > longest) {
            longest = length;
            best = trv_scale(across, (across.z < 0 ? -1 : 1) / length);
        }
    }
    return best;
}

trv_plane_fit trv_moments_plane(const trv_moments *moments)
{
    const double share = 1 / moments->count;
    const trv_vec mean = trv_scale(moments->sum, share);
    const trv_vec covariance[3] = {
        trv_sub(trv_scale(moments->rows[0], share), trv_scale(mean, mean.x)),
        trv_sub(trv_scale(moments->rows[1], share), trv_scale(mean, mean.y)),
        trv_sub(trv_scale(moments->rows[2], share), trv_scale(mean, mean.z)),
    };
    double values[3];
    eigenvalues(covariance, values);
    return (trv_plane_fit){trv_add(moments->first, mean), eigenvector(covariance, values[0]),
                           sqrt(fmax(values[0], 0)), sqrt(fmax(values[1], 0))};
}
