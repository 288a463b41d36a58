# Consecutive ticks of the motor board, sent together to spare the host.

std_msgs/Header header  # stamp: when the batch left the plant
Sample[] samples        # oldest first
