# How the run is going. Sent on every change.

uint8 WAITING=0  # for the other nodes
uint8 RUNNING=1
uint8 DONE=2     # finished as planned
uint8 STOPPED=3  # ended early on request
uint8 FAILED=4

std_msgs/Header header  # stamp: when the state began
uint8 state             # one of the constants above
string text             # for the operator
