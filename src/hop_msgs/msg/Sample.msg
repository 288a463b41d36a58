# One tick of the motor board. Up is positive.

uint8 DISABLED=0  # no force
uint8 ACTIVE=1    # applying the commanded spring
uint8 SAFE=2      # applying its own damped spring, which fades out

uint64 sequence      # counts ticks from 0; a gap means lost samples
float64 time         # s, on the plant's own clock
float64 body_height  # m, above the bed's nominal surface
float64 leg_length   # m, from the body down to the sole
float64 motor_force  # N, pushing the leg apart, held from this tick to the next
float32 force_x      # N, from the sensor above the foot
float32 force_y      # N
float32 force_z      # N, the ground's force less the weight and inertia of what hangs below
float32 torque_x     # N m
float32 torque_y     # N m
float32 torque_z     # N m
uint64 command       # the sequence of the SpringCommand in force
uint8 switches       # counts the armed switches taken, modulo 256
uint8 state          # DISABLED, ACTIVE or SAFE
uint8 fault          # number of the latched fault, 0 for none
float32 heat         # no unit: the motor's warming as a share of its limit
bool saturated       # true if the spring asks for more than the motor's limit
