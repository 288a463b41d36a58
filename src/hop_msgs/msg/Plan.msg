# The controls that the planner chose for one hop. Sent whenever it plans, and once more
# if the stance showed other ground and the controls were amended.

std_msgs/Header header    # stamp: when the plan was made
uint32 hop                # number of the hop that it is for
string style              # cruise or sport
float64 target_height     # m, as asked for
float64 height            # m, of the gait: the target, or the nearest height within reach
string reason             # why the target is out of reach; empty if it is not
float64 stiffness         # N/m, of the ground that the plan is for; NaN before any estimate
float64 injected_energy   # J, for this hop
float64 force_ratio       # no unit
float64 leg_stiffness     # N/m, during compression
float64 next_height       # m, expected after this hop
float64 steady_energy     # J, injected in each hop once the gait is reached
float64 eigenvalue        # no unit, of the gait
float64 efficiency        # no unit, of the gait
float64 peak_force        # N, that the ground is expected to bear at the switch
