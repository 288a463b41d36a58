# The ground's stiffness at each spot that has been hopped on. The arrays are of one length.

std_msgs/Header header    # stamp: when the map was last changed
float64[] x               # m, along the bed
float64[] y               # m, across the bed
float64[] stiffness       # N/m
float64[] stiffness_low   # N/m, lower end of the 95% interval
float64[] stiffness_high  # N/m, upper end; infinite where the ground is too stiff to tell
uint32[] hops             # count of the hops behind each value
