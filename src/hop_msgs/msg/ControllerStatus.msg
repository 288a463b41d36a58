# What the controller is doing. Sent on every change.

uint8 IDLE=0     # holding the leg at rest
uint8 HOPPING=1  # will jump at the next touchdown
uint8 LANDING=2  # coming softly to rest

std_msgs/Header header  # stamp: when the state began
uint8 state             # one of the constants above
uint32 request          # counts the StartHopping requests accepted
uint32 hops             # count of the hops finished since the node started
string problem          # why the last request ended early; empty if nothing went wrong
