#include "hop_leg.h"

#include <math.h>

#define WATCHDOG_TICKS 100
#define LANDING_TICKS 1000
#define FADE_TICKS 2000
#define SAFE_TICKS (LANDING_TICKS + FADE_TICKS)
#define STUCK_TICKS 250
#define STUCK_FORCE 0.25   /* of the force limit */
#define STROKE_MARGIN 0.03 /* of the stroke */
#define OVERTRAVEL 0.01    /* m, more than an end stop gives */
#define HOT 0.95           /* of the heat limit, which leaves room for a landing */
#define COOL 0.8
#define STILL 0.005  /* m/s */
#define SLIDING 0.02 /* m/s, from which all the friction is made up for */
#define LARGEST 1e9  /* of any value from the host, so that no product overflows */

/* False for NaN, so never build with -ffast-math. */
static bool within(double value, double least, double most) {
    return value >= least && value <= most;
}

static bool positive(double value) { return within(value, 1 / LARGEST, LARGEST); }

static double clamp(double value, double limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
}

static bool is_real(const hop_spring *spring) {
    return within(spring->stiffness, 0, LARGEST) && within(spring->damping, 0, LARGEST) &&
           within(spring->rest_length, -LARGEST, LARGEST);
}

static bool is_landing(const hop_leg *leg) {
    return leg->state == HOP_SAFE && leg->safe_ticks < SAFE_TICKS;
}

void hop_leg_start(hop_leg *leg) { *leg = (hop_leg){.silent_ticks = WATCHDOG_TICKS}; }

hop_refusal hop_leg_configure(hop_leg *leg, const hop_rig *rig) {
    if (leg->state != HOP_DISABLED) return HOP_REFUSED_MOTOR_ON;
    bool sound = positive(rig->mid_stroke) && positive(rig->stroke) &&
                 positive(rig->force_limit) && positive(rig->force_constant) &&
                 within(rig->friction, 0, LARGEST) && within(rig->current_lag, 0, 1) &&
                 positive(rig->continuous_force) && within(rig->thermal_time, 1, LARGEST) &&
                 positive(rig->safe_stiffness) && positive(rig->safe_damping);
    if (!sound) return HOP_REFUSED_BAD_VALUE;
    leg->rig = *rig;
    leg->length_known = false;
    return HOP_DONE;
}

hop_refusal hop_leg_arm(hop_leg *leg) {
    if (leg->fault) return HOP_REFUSED_FAULT_LATCHED;
    if (leg->state == HOP_SAFE) return HOP_REFUSED_LANDING;
    if (leg->silent_ticks >= WATCHDOG_TICKS) return HOP_REFUSED_NO_COMMANDS;
    if (leg->state == HOP_DISABLED) {
        leg->state = HOP_ACTIVE;
        leg->left_the_stop = leg->limp = false;
        leg->stuck_ticks = leg->safe_ticks = 0;
    }
    return HOP_DONE;
}

hop_refusal hop_leg_reset(hop_leg *leg) {
    if (is_landing(leg)) return HOP_REFUSED_LANDING;
    if (leg->fault && leg->heat > COOL) return HOP_REFUSED_CAUSE_PERSISTS;
    if (leg->state != HOP_ACTIVE) {
        leg->state = HOP_DISABLED;
        leg->fault = HOP_FAULT_NONE;
    }
    return HOP_DONE;
}

void hop_leg_disarm(hop_leg *leg) {
    if (leg->state == HOP_ACTIVE) leg->state = HOP_SAFE;
}

void hop_leg_trip(hop_leg *leg, hop_fault fault) {
    if (!leg->fault) leg->fault = fault;
    hop_leg_disarm(leg);
}

void hop_leg_go_limp(hop_leg *leg, hop_fault fault) {
    hop_leg_trip(leg, fault);
    leg->limp = true;
    leg->safe_ticks = SAFE_TICKS;
}

void hop_leg_command(hop_leg *leg, const hop_command *command) {
    leg->bad_command =
        !is_real(&command->spring) || (command->armed && !is_real(&command->next_spring));
    if (leg->bad_command) return;
    leg->silent_ticks = 0;
    if (command->switches == leg->command.switches) leg->command = *command;
}

bool hop_leg_driven(const hop_leg *leg) { return leg->state != HOP_DISABLED && !leg->limp; }

static void guard_stroke(hop_leg *leg, double travel) {
    if (travel < leg->rig.stroke * (1 - STROKE_MARGIN)) {
        leg->left_the_stop = true;
    } else if (leg->left_the_stop) { /* a disabled leg lies on a stop, and must be let off it */
        hop_leg_trip(leg, HOP_FAULT_STROKE);
    } else if (fabs(leg->force) > STUCK_FORCE * leg->rig.force_limit) {
        if (++leg->stuck_ticks >= STUCK_TICKS) hop_leg_go_limp(leg, HOP_FAULT_STROKE);
    }
}

static void guard(hop_leg *leg) {
    double travel = fabs(leg->length - leg->rig.mid_stroke);
    if (travel > leg->rig.stroke + OVERTRAVEL) hop_leg_go_limp(leg, HOP_FAULT_ENCODER);
    if (leg->state != HOP_ACTIVE) return;
    if (leg->silent_ticks >= WATCHDOG_TICKS) {
        hop_leg_trip(leg, leg->bad_command ? HOP_FAULT_BAD_COMMAND : HOP_FAULT_WATCHDOG);
    } else if (leg->heat >= HOT) {
        hop_leg_trip(leg, HOP_FAULT_HEAT);
    } else {
        guard_stroke(leg, travel);
    }
}

/* One count may be odd, so those before it must agree: the leg was still, or about to be. */
static bool has_turned(const hop_leg *leg, double speed) {
    double last = leg->speeds[0], older = leg->speeds[2];
    return speed >= 0 && (last >= 0 || last + last >= older);
}

static hop_spring commanded_spring(hop_leg *leg, double speed) {
    hop_command *command = &leg->command;
    if (command->armed && has_turned(leg, speed)) {
        command->spring = command->next_spring;
        command->armed = false;
        command->switches++;
    }
    return command->spring;
}

static hop_spring safe_spring(hop_leg *leg) {
    if (leg->safe_ticks < SAFE_TICKS) leg->safe_ticks++;
    int fading = leg->safe_ticks > LANDING_TICKS ? leg->safe_ticks - LANDING_TICKS : 0;
    double faded = (double)fading / FADE_TICKS;
    /* The sag grows at a steady rate, so the body is on its stop when the spring ends. */
    double share = faded < 1 ? 1 / (1 + 12 * faded) : 0;
    const hop_rig *rig = &leg->rig;
    return (hop_spring){share * rig->safe_stiffness, rig->mid_stroke, rig->safe_damping};
}

static double wanted_force(hop_leg *leg, double speed) {
    bool active = leg->state == HOP_ACTIVE;
    hop_spring spring = active ? commanded_spring(leg, speed) : safe_spring(leg);
    /* Held for a period, and late by the lag, the present length's force would pump energy in. */
    double ahead = leg->length + (0.5 * HOP_PERIOD + leg->rig.current_lag) * speed;
    double force = spring.stiffness * (spring.rest_length - ahead) - spring.damping * speed;
    return active ? force + leg->rig.friction * clamp(speed / SLIDING, 1) : force;
}

void hop_leg_tick(hop_leg *leg, double length) {
    const hop_rig *rig = &leg->rig;
    double speed = leg->length_known ? (length - leg->length) / HOP_PERIOD : 0;
    leg->length = length;
    leg->length_known = true;
    /* After a disarm the damper stays until the leg is still, or a hanging foot would fall. */
    bool landed = leg->state == HOP_SAFE && !is_landing(leg) && fabs(speed) < STILL;
    if (landed && !leg->fault) leg->state = HOP_DISABLED;
    if (leg->state != HOP_DISABLED) guard(leg);
    if (leg->silent_ticks < WATCHDOG_TICKS) leg->silent_ticks++;

    double wanted = hop_leg_driven(leg) ? wanted_force(leg, speed) : 0;
    leg->speeds[2] = leg->speeds[1];
    leg->speeds[1] = leg->speeds[0];
    leg->speeds[0] = speed;
    leg->saturated = fabs(wanted) > rig->force_limit;
    leg->force = clamp(wanted, rig->force_limit);
    leg->current = leg->force / rig->force_constant;
    double load = leg->force / rig->continuous_force;
    leg->heat += (load * load - leg->heat) * (HOP_PERIOD / rig->thermal_time);
}
