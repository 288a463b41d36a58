"""The motor board's driver. It knows nothing of ROS."""
