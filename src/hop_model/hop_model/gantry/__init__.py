"""The gantry, the lift, the gripper and the blower: what they do, and what they refuse."""
