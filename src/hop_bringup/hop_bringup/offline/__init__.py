"""The controller on the simulated rig in one process, without ROS: for figures and benchmarks."""
