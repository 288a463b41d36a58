# The simulator's true ground, for plots and tests. No controller or estimator reads it.

std_msgs/Header header  # stamp: when the leg switched on this ground
uint32 hop              # number of the hop, from 1
float64 stiffness       # N/m
