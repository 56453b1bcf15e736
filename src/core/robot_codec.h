/* A robot's description inside a stored model, map or log. */
#ifndef TRV_CORE_ROBOT_CODEC_H
#define TRV_CORE_ROBOT_CODEC_H

#include "core/container.h"
#include <traverse/robot.h>

void trv_write_robot(trv_writer *writer, const trv_robot *robot);
trv_status trv_read_robot(trv_reader *reader, trv_robot **out);

#endif
