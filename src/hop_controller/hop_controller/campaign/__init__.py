"""Campaigns: many drops at fresh spots, listed in a file. Only `node` needs ROS."""
