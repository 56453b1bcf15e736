/* The functions that the double has in common with librover, for tests that call them directly. */
#ifndef ROVER_SYMBOLS_H
#define ROVER_SYMBOLS_H

#include <traverse/base.h>

enum { ROVER_GEOMETRY_VALUES = 22 };

TRV_API void nrGetDefaultParams(double geometry[ROVER_GEOMETRY_VALUES]);
TRV_API void nrGetRoverParams(double geometry[ROVER_GEOMETRY_VALUES]);
TRV_API void nrInit(const char *device, const double *geometry, int calibrate);
TRV_API void nrDestroy(void);
TRV_API int nrInitFlippers(int calibrate);
TRV_API int nrGetFlippersInitState(void);
TRV_API int nrEnable(int on);

TRV_API int nrSetSpeedLR(double left, double right);
TRV_API int nrGetSpeedLR(double *left, double *right);
TRV_API int nrSetSpeed(double speed, double yaw_rate);
TRV_API int nrGetSpeed(double *speed, double *yaw_rate);
TRV_API int nrGetEncodersLR(int *left, int *right);
TRV_API int nrGetDifferentialAngles(double *left, double *right);

TRV_API int nrSetFlipper(double angle, int id);
TRV_API int nrSetFlippers(double fl, double fr, double rl, double rr);
TRV_API int nrGetFlippers(double *fl, double *fr, double *rl, double *rr);
TRV_API int nrFlippersAngleReached(int *reached);
TRV_API int nrSetFlippersTorque(double front, double rear);

TRV_API int nrReadDOFCurrent(double *amperes, int id);
TRV_API int nrGetEstop(int *pressed);
TRV_API int nrGetBatteryLevel(double *percent, int *condition);
TRV_API int nrGetControllersStatus(int *registers);
TRV_API int nrGetControllersError(int *registers);
TRV_API int nrGetMotorsFailure(int *registers);

TRV_API int nrSetBrake(int locked);
TRV_API int nrGetBrake(int *locked);
TRV_API int nrSetScanningSpeed(double speed);
TRV_API int nrGetScanningSpeed(double *speed);
TRV_API int nrGetScannerAngle(double *angle);
TRV_API int nrGoMiddlePos(double offset);
TRV_API int nrRestart3D(void);

#endif
