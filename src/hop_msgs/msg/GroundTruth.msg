# The simulator's truth about a hop, for plots and tests. No controller or estimator reads it.

std_msgs/Header header  # stamp: when the hop passed its apex
uint32 hop              # number of the hop, from 1
float64 stiffness       # N/m, of the ground that it met; NaN where nobody knows it
float64 height          # m, of the centre of mass at the apex: the clearance above the true surface
