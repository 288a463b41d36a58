/* From the leg's length to the motor's current: springs, limits, faults and the safe state.
 * SI units. The simulator's hop_sim/board.py is this logic for a rig whose devices never fail, and
 * a test holds the two equal. */
#ifndef HOP_LEG_H
#define HOP_LEG_H

#include <stdbool.h>
#include <stdint.h>

#define HOP_PERIOD 1e-3 /* s */

typedef enum { HOP_DISABLED, HOP_ACTIVE, HOP_SAFE } hop_state;

typedef enum {
    HOP_FAULT_NONE = 0,
    HOP_FAULT_WATCHDOG = 1,
    HOP_FAULT_STROKE = 2,
    HOP_FAULT_EMERGENCY_STOP = 3,
    HOP_FAULT_HEAT = 4,
    HOP_FAULT_DRIVE = 5,
    HOP_FAULT_BAD_COMMAND = 6,
    /* The host finds 7 to 12, and has the board latch them. */
    HOP_FAULT_ENCODER = 13,
    HOP_FAULT_COUNT
} hop_fault;

typedef enum {
    HOP_DONE,
    HOP_REFUSED_FAULT_LATCHED,
    HOP_REFUSED_NO_COMMANDS,
    HOP_REFUSED_LANDING,
    HOP_REFUSED_CAUSE_PERSISTS,
    HOP_REFUSED_NOT_CONFIGURED,
    HOP_REFUSED_STALE,
    HOP_REFUSED_MOTOR_ON,
    HOP_REFUSED_BAD_VALUE
} hop_refusal;

typedef struct {
    double stiffness, rest_length, damping;
} hop_spring;

typedef struct {
    uint32_t sequence;
    uint8_t switches;
    bool armed;
    hop_spring spring, next_spring;
} hop_command;

typedef struct {
    double mid_stroke, stroke;
    double force_limit, force_constant, friction, current_lag;
    double continuous_force, thermal_time;
    double safe_stiffness, safe_damping;
} hop_rig;

typedef struct {
    hop_rig rig;
    hop_state state;
    hop_fault fault;
    hop_command command; /* the one in force; `switches` counts on from it */
    double force;        /* asked of the drive */
    double current;
    double heat; /* as a share of the limit */
    bool saturated;

    double length;
    double speeds[3]; /* of the ticks before, the newest first */
    bool length_known, left_the_stop, bad_command, limp;
    uint16_t silent_ticks, stuck_ticks, safe_ticks;
} hop_leg;

void hop_leg_start(hop_leg *leg);
hop_refusal hop_leg_configure(hop_leg *leg, const hop_rig *rig);
hop_refusal hop_leg_arm(hop_leg *leg);
hop_refusal hop_leg_reset(hop_leg *leg);

/* Land the robot with the safe state, then disable the motor. */
void hop_leg_disarm(hop_leg *leg);

/* Latch `fault`, unless there is one, and go to the safe state if the motor is on. */
void hop_leg_trip(hop_leg *leg, hop_fault fault);

/* As a trip, but with the motor off: for when a spring could only push the leg into a stop. */
void hop_leg_go_limp(hop_leg *leg, hop_fault fault);

void hop_leg_command(hop_leg *leg, const hop_command *command);

/* Work out `force` and `current` for the next period. The leg must have been configured. */
void hop_leg_tick(hop_leg *leg, double length);

/* Whether the drive is to be on. */
bool hop_leg_driven(const hop_leg *leg);

#endif
