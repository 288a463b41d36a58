# How an action of the gantry ended.

uint8 DONE=0
uint8 CANCELLED=1
uint8 BUSY=2            # another action is under way
uint8 NOT_ARMED=3       # the operator has not armed the rig
uint8 NOT_HOMED=4
uint8 EMERGENCY_STOP=5  # stays until plant/reset
uint8 OUT_OF_BOUNDS=6   # the goal lies outside the bed or the lift's travel
uint8 FOOT_IN_BED=7     # no travel and no blower while the foot is down
uint8 MOVING=8          # the robot or the gantry has not come to rest
uint8 NO_GRIP=9         # the gripper does not hold the robot
uint8 NO_SURFACE=10     # the foot found no ground
uint8 NO_SAMPLES=11     # the interlocks cannot see the robot
uint8 DEVICE_FAULT=12   # the motion controller raised an alarm, reset, or fell silent

uint8 code   # one of the constants above
string text  # for the operator
