# One attempt at one drop of a campaign. Sent once its hop is over.

std_msgs/Header header   # stamp: when the attempt was judged
uint32 drop              # number of the drop in the campaign, from 1
uint32 attempt           # from 1
uint32 hop               # number of its hop in this run; 0 if there was none
bool kept                # false if the drop is to be tried again
string reason            # what spoilt it; empty if nothing did
float64 x                # m, along the bed
float64 y                # m, across the bed
float64 clearance        # m, of the foot at the release
float64 injected_energy  # J, as commanded
float64 force_ratio      # no unit, as commanded
float64 leg_stiffness    # N/m, as commanded
