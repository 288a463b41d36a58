# The campaign that a run belongs to. Sent once, before the run's first drop.

std_msgs/Header header  # stamp: when this run took the campaign up
string id               # the same in every run of one campaign
string campaign         # the full campaign file, as YAML
uint32 drops            # count of the drops to be done in all
uint32 done_before      # count of those that earlier runs did
