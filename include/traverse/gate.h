#ifndef TRV_GATE_H
#define TRV_GATE_H

#include <traverse/model.h>

TRV_BEGIN_DECLS

/** Says whether the way ahead may be driven, in which posture, and how far. Immutable. */
typedef struct trv_gate trv_gate;

/** Zero is `stop`, so a decision that was never written lets nothing through. */
typedef enum trv_verdict {
    TRV_STOP = 0,
    TRV_EXPLORE = 1, /**< Too little is seen to say. */
    TRV_GO = 2,
} trv_verdict;

typedef enum trv_reason {
    TRV_REASON_ERROR = 0, /**< The call failed; see trv_last_error(). */
    TRV_REASON_CLEAR = 1,
    TRV_REASON_UNSEEN = 2,
    TRV_REASON_NO_POSTURE = 3,
    TRV_REASON_WALL = 4,
    TRV_REASON_DROP = 5,
    TRV_REASON_TILT = 6,
    TRV_REASON_TURN = 7,
    TRV_REASON_BAD_STATE = 8,
    TRV_REASON_STALE = 9,
    TRV_REASON_TIME_REVERSED = 10,
    TRV_REASON_FELT = 11,   /**< `go` over ground that the arm has felt. */
    TRV_REASON_UNFELT = 12, /**< The robot has run onto something between two touches. */
    TRV_REASON_ARM_OUT = 13,
    /** Only a runner gives these eight. */
    TRV_REASON_NO_ARM = 14,
    TRV_REASON_ARM_OFF = 15,
    TRV_REASON_ARM_HOT = 16,
    TRV_REASON_OUT_OF_REACH = 17,
    TRV_REASON_TOUCH_FAILED = 18,
    TRV_REASON_ABORTED = 19,
    TRV_REASON_ADAPTER = 20,
    TRV_REASON_DEADLINE = 21,
    TRV_REASON_UNSTABLE = 22, /**< Just ahead, no placing of the flippers keeps the robot safe. */
} trv_reason;

typedef struct trv_decision {
    size_t size;
    trv_verdict verdict;
    trv_reason reason;
    int posture;       /**< Index of the posture to hold; -1 if none could be chosen. */
    int posture_count; /**< Values in `q`. */
    /** How far the robot can advance and still back out, were all unseen ground a void. Under `go`
     *  it may also take a seen step down, within its limit, that it could not climb again. */
    double clear_distance;
    double q_nan;
    double q[TRV_MAX_POSTURES];
    double stability_margin; /**< The NESM, from a controller while the arm is stowed; else NaN. */
} trv_decision;

typedef struct trv_gate_config {
    size_t size;
    double epsilon; /**< A higher Q_NaN gives `explore`. Default 0.25. */
    double min_q;   /**< `go` needs a posture with a higher Q. Default 0. */
} trv_gate_config;

TRV_API trv_status trv_gate_config_init(trv_gate_config *config, size_t size);

/** `model` must outlive the gate. `config` may be NULL for the defaults. */
TRV_API trv_status trv_gate_create(const trv_model *model, const trv_gate_config *config,
                                   trv_gate **out);
TRV_API void trv_gate_destroy(trv_gate *gate);

/** Judges a DEM of the model's geometry. On failure the decision is `stop`, with no distance.
 *  It knows nothing of ground beside a DEM that is narrower than the robot. Allocates nothing. */
TRV_API trv_status trv_gate_decide(const trv_gate *gate, const trv_dem *dem,
                                   trv_decision *decision);

/** "stop", "explore" or "go". */
TRV_API const char *trv_verdict_name(trv_verdict verdict);

/** A word for programs, such as "wall", and a sentence for the operator. */
TRV_API const char *trv_reason_name(trv_reason reason);
TRV_API const char *trv_reason_text(trv_reason reason);

TRV_END_DECLS

#endif
