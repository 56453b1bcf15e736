/* An experience as bytes; docs/formats.md has the layout. */
#include "core/check.h"
#include "sim/drive_codec.h"
#include "sim/experience.h"
#include <stdlib.h>

enum { VERSION = 1 };

static const char kind[] = "training";

trv_status trv_experience_encode(const trv_experience *experience, void **data, size_t *bytes)
{
    if (data)
        *data = NULL;
    if (!experience || !data || !bytes)
        return trv_null_argument(__func__, "experience, data or bytes");
    trv_writer writer = trv_writer_begin(kind, VERSION);
    trv_write_teacher(&writer, experience->teacher.robot, experience->teacher.forest);
    trv_write_u32(&writer, (uint32_t)experience->episode_count);
    for (size_t i = 0; i < experience->episode_count; i++)
        trv_write_episode(&writer, experience->episodes[i]);
    return trv_writer_finish(&writer, data, bytes);
}

static trv_status read_episodes(trv_reader *reader, trv_experience *experience)
{
    const size_t count = trv_read_u32(reader);
    if (count == 0 || count > TRV_MAX_COURSES)
        return trv_set_error(TRV_ERR_FORMAT, "training: %zu drives, expected 1 to %d", count,
                             TRV_MAX_COURSES);
    const size_t postures = trv_robot_posture_count(experience->teacher.robot);
    trv_episode *episode = calloc(1, trv_episode_bytes(postures, TRV_MAX_VISITS));
    experience->episodes = (trv_episode **)calloc(count, sizeof(trv_episode *));
    trv_status status = episode && experience->episodes ? TRV_OK : trv_no_memory("an experience");
    for (size_t i = 0; status == TRV_OK && i < count; i++) {
        status = trv_read_episode(reader, postures, episode);
        if (status == TRV_OK)
            status = trv_experience_keep(experience, episode);
    }
    free(episode);
    return status;
}

trv_status trv_experience_decode(const void *data, size_t bytes, trv_experience **out)
{
    if (out)
        *out = NULL;
    if (!data || !out)
        return trv_null_argument(__func__, "data or out");
    trv_experience *experience = calloc(1, sizeof *experience);
    if (!experience)
        return trv_no_memory("an experience");
    trv_reader reader;
    trv_status status = trv_reader_open(&reader, data, bytes, kind, VERSION);
    if (status == TRV_OK)
        status = trv_read_teacher(&reader, &experience->teacher);
    if (status == TRV_OK && !experience->teacher.forest)
        status = trv_set_error(TRV_ERR_FORMAT, "training: the forest is missing");
    if (status == TRV_OK)
        status = read_episodes(&reader, experience);
    if (status == TRV_OK)
        status = trv_reader_close(&reader, kind);
    if (status == TRV_OK)
        *out = experience;
    else
        trv_experience_destroy(experience);
    return status;
}
