# One hop, from touchdown to the apex after it. What could not be measured is NaN.

uint8 SATURATED=1         # the motor could not give the force asked for
uint8 LATE_COMMAND=2      # a spring reached the board too late, as after a stall of the host
uint8 SAMPLES_LOST=4      # samples are missing from the hop
uint8 DISTURBED_GROUND=8  # the foot landed in a crater
uint8 FAILED=16           # the robot did not get clear of the ground
uint8 UNSETTLED_LEG=32    # the leg was still moving at touchdown
uint8 EARLY_TOUCHDOWN=64  # the ground was higher than expected, and met a leg that was still damped

std_msgs/Header header    # stamp: when the hop was summed up
uint32 hop                # number of the hop, from 1
float64 time              # s, touchdown on the plant's clock
float64 touchdown_energy  # J, kinetic energy of the centre of mass
float64 next_energy       # J, what a touchdown after this hop has
float64 height            # m, clearance of the foot at the apex
float64 injected_energy   # J, as applied at the switch
float64 force_ratio       # no unit, as commanded; under another law, as applied
float64 leg_stiffness     # N/m, during compression
float64 delivered_energy  # J, what the motor really put in: less than injected if it saturated
float64 delivered_ratio   # no unit, the force ratio at which an ideal spring digs as deep
float64 surface           # m, height of the ground that the foot met
float64 depth_at_switch   # m, below that surface
float64 depth             # m, of the crater
float64 peak_force        # N, largest ground force before the switch
uint8 flags               # sum of the constants above
float64 ripple            # share (rms) by which the force strays from its line, beyond the noise
float64 rebound           # share of its depth by which the foot rose as the load went

# The rig as all hops so far have measured it. The energies and forces above allow for it.
# An error is one standard deviation. All but the mass's leave out what that one adds.
float64 body_mass            # kg
float64 foot_mass            # kg
float64 mass_error           # share, common to both masses and so to every force
float64 rail_friction        # share of the weight
float64 rail_friction_error  # share of the weight
float64 motor_gain           # no unit, the motor's force over that commanded
float64 motor_gain_error     # no unit
float64 force_gain           # no unit, the force sensor's reading over the force
float64 force_gain_error     # no unit
float64 force_delay          # s, by which that reading lags the encoders
float64 force_delay_error    # s
