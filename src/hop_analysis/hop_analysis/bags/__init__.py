"""Reads rosbag2 bags, whole or damaged, by the definitions stored in them. Needs no ROS."""

from hop_analysis.bags.bag import Bag, Run, TopicInfo, find_bags, open_bag
from hop_analysis.bags.part import SAMPLE_DTYPE, SPRING_COMMAND_DTYPE, Part

__all__ = [
    "SAMPLE_DTYPE",
    "SPRING_COMMAND_DTYPE",
    "Bag",
    "Part",
    "Run",
    "TopicInfo",
    "find_bags",
    "open_bag",
]
