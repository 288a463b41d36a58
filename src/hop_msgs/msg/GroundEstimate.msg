# The ground's stiffness, from the energy map. One message follows every hop.

std_msgs/Header header      # stamp: when the estimate was made
uint32 hop                  # number of the newest hop seen; 0 before the first
bool used                   # false if that hop was skipped
string reason               # why it was skipped
uint32 hops_used            # count of the hops behind the estimate, since the bed last changed
float64 stiffness           # N/m, under the last hop that was used; NaN until there is one
float64 stiffness_low       # N/m, lower end of the 95% interval
float64 stiffness_high      # N/m, upper end; infinite where the ground is too stiff to tell
float64 force_over_depth    # N/m, of the newest hop: a cross-check that the fit does not use
bool changed                # true if the newest hop met another bed, beyond the scatter of the last
string warning              # what the hops show to be wrong, a line for each; empty if nothing is
float64 bed_stiffness       # N/m, the bed's geometric mean; NaN until a hop has been used
float64 bed_stiffness_low   # N/m, lower end of its 95% interval
float64 bed_stiffness_high  # N/m, upper end; infinite where the bed is too stiff to tell
float64 bed_spread          # no unit, standard deviation of log stiffness from spot to spot
float64 bed_trend           # no unit, change of the mean's logarithm from this hop to the next
