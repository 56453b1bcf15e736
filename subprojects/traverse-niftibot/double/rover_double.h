/* Controls the test double of librover. Link the double, and give its path to the adapter: both
 * then see the same robot. Any thread may call these.
 *
 * Like the original, the double ends the process if the device will not open, and crashes if it is
 * used before nrInit(). Angles here are librover's: about +y, with whole turns. */
#ifndef ROVER_DOUBLE_H
#define ROVER_DOUBLE_H

#include <traverse/adapter.h>

TRV_BEGIN_DECLS

/** librover's ids. */
enum {
    ROVER_ALL_DRIVES = -1,
    ROVER_CORE,
    ROVER_LEFT_TRACK,
    ROVER_RIGHT_TRACK,
    ROVER_FRONT_LEFT,
    ROVER_FRONT_RIGHT,
    ROVER_REAR_LEFT,
    ROVER_REAR_RIGHT,
    ROVER_DRIVES
};

typedef enum rover_fault {
    ROVER_LOST_REPLIES,  /**< Commands arrive. Each trip takes 10 ms, and succeeds with garbage. */
    ROVER_STALE_REPLIES, /**< The same, but the garbage happens to look right. */
    ROVER_GARBAGE,       /**< Garbage at the usual speed. */
    ROVER_STALL,         /**< One trip blocks, for 5 s or until cleared. Other callers get by. */
    ROVER_UNPLUGGED,     /**< Nothing arrives: code 4. For one drive, calls are half applied. */
    ROVER_WRONG_MODE,    /**< Setting the torque gives code 7. */
    /** The rest turn motors off, until they are cleared and nrEnable() is called. */
    ROVER_EMERGENCY_STOP,
    ROVER_OVERHEATING,
    ROVER_UNDERVOLTAGE,
    ROVER_MOTOR_FAILURE,
    ROVER_FAULTS
} rover_fault;

typedef struct rover_settings {
    /** Default NULL: CLOCK_MONOTONIC. Must not call the double. */
    double (*clock)(void *user);
    /** Lets time pass in a blocking call. May call the double again. Default NULL: sleeps. */
    void (*wait)(void *user, double seconds);
    void *user;
    /** Moves and measures in place of the built-in plant; copied. Its slots are called one at a
     *  time, from librover's functions and rover_double_inspect(). Default NULL. */
    const trv_base_adapter *plant;
    uint64_t seed;                 /**< For garbage and noise. */
    double trip_time;              /**< Of one exchange on the bus. Default 0.001 s. */
    double stall_time;             /**< Default 5 s. */
    double flippers[TRV_FLIPPERS]; /**< At the start, for the built-in plant. Default 0. */
    int turns[TRV_FLIPPERS];       /**< Whole turns that the encoders add, for any plant. */
    double shortfall;              /**< Built-in flippers stop this short. Default 0; real 0.044. */
    double differential;           /**< The built-in plant's left track against the body. */
    double differential_bias;      /**< Added to the left angle, taken from the right. Default 0. */
    double differential_noise;     /**< At most. Default 0.002. */
    double torque_per_ampere;      /**< Default 6.2. */
    double battery_volts;          /**< Default 54. */
} rover_settings;

typedef struct rover_record {
    bool initialised;
    bool motor_on[ROVER_DRIVES];
    double track_speeds[2]; /**< As last commanded. */
    double speeds_time;     /**< When a track was last commanded. */
    double stopped_since;   /**< Since when both commands are zero; NaN if they are not. */
    double flipper_targets[TRV_FLIPPERS];
    double flippers_time;                /**< When a flipper was last commanded. */
    double flippers[TRV_FLIPPERS];       /**< Where they are. */
    double flipper_travel[TRV_FLIPPERS]; /**< How far they have turned, in all. */
    double current_limits[TRV_FLIPPERS]; /**< In force, in amperes. */
    bool flippers_met;                   /**< Their outlines have touched, at any time. */
    unsigned inits;                      /**< Calls of nrInit(). */
    unsigned enables;                    /**< Calls of nrEnable(). */
    unsigned commands;                   /**< Calls that set anything, nrEnable() included. */
    unsigned trips;
    unsigned overlaps; /**< Trips begun while another was under way. */
    bool stalling;
} rover_record;

TRV_API rover_settings rover_double_defaults(void);

/** Starts afresh, before nrInit() and without faults. NULL stands for the defaults. */
TRV_API void rover_double_reset(const rover_settings *settings);

/** Switches a fault on, for one drive or ROVER_ALL_DRIVES, and off. */
TRV_API void rover_double_inject(rover_fault fault, int drive);
TRV_API void rover_double_clear(rover_fault fault);

/** Presses on the tip of a built-in flipper, in N m; positive pushes it down. */
TRV_API void rover_double_load(int flipper, double torque);

TRV_API rover_record rover_double_inspect(void);

TRV_END_DECLS

#endif
