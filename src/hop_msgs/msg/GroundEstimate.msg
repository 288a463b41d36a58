# The ground's stiffness, from the energy map. One message follows every hop.

std_msgs/Header header    # stamp: when the estimate was made
uint32 hop                # number of the newest hop seen; 0 before the first
bool used                 # false if that hop was skipped
string reason             # why it was skipped
uint32 hops_used          # count of the hops behind the estimate, since the ground last changed
float64 stiffness         # N/m; NaN until a hop has been used
float64 stiffness_low     # N/m, lower end of the 95% interval
float64 stiffness_high    # N/m, upper end; infinite where the ground is too stiff to tell
float64 force_over_depth  # N/m, of the newest hop: a cross-check that the fit does not use
bool changed              # true if the newest hop met other ground than those before
string warning            # set while the map and force over depth disagree
