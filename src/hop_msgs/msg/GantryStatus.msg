# The gantry, the lift, the gripper and the blower.

std_msgs/Header header  # stamp: when this was true
float64 x               # m, along the bed; NaN until homed
float64 y               # m, across the bed; NaN until homed
float64 z               # m, the body's height if the gripper has it; NaN until homed
bool homed              # false until the position is known
bool moving             # true while an axis moves
bool gripping           # true if the gripper's switch confirms its hold
bool blowing            # true while the bed is fluidized
string problem          # why the gantry cannot be used; empty if it can
