# A change of domain within a hop, found from the samples.

uint8 TOUCHDOWN=0
uint8 FOOT_STOP=1
uint8 REYIELD=2
uint8 SWITCH=3
uint8 LIFTOFF=4
uint8 APEX=5

std_msgs/Header header  # stamp: when the event was noticed
uint32 hop              # number of the hop, from 1; a soft landing has 0
uint8 kind              # one of the constants above
float64 time            # s, on the plant's clock
float64 body_height     # m, above the bed's nominal surface
float64 foot_height     # m, above the bed's nominal surface
