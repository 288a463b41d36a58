# What a bag needs to be understood later. The recorder sends it once it is recording.

std_msgs/Header header   # stamp: when the recording began
uint16 format_version    # of the bag's topics and their meaning
string software_version  # of Hopstack
string plant             # sim, emulator or hardware; only the last is not simulated
string rig               # the full rig file, as YAML
