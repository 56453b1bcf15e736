/* The pieces that jobs, their results and a stored experience share; docs/formats.md has the
 * layouts. Each reader refuses what no drive could have left. */
#ifndef TRV_SIM_DRIVE_CODEC_H
#define TRV_SIM_DRIVE_CODEC_H

#include "core/container.h"
#include "sim/episode.h"
#include "sim/situations.h"

/* Its robot, and its forest if it has one. Release the teacher even if reading fails. */
void trv_write_teacher(trv_writer *writer, const trv_robot *robot, const trv_forest *forest);
trv_status trv_read_teacher(trv_reader *reader, trv_teacher *teacher);

/* `episode` has room for TRV_MAX_VISITS. */
void trv_write_episode(trv_writer *writer, const trv_episode *episode);
trv_status trv_read_episode(trv_reader *reader, size_t postures, trv_episode *episode);

void trv_write_situations(trv_writer *writer, const trv_situations *situations);
trv_status trv_read_situations(trv_reader *reader, trv_situations *situations);

#endif
