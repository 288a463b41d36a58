"""Drop the robot from three heights, and compare each hop with the exact map of the fitted ground.

Usage: python examples/measure_the_map.py [sim|emulator|hardware] [RIG_FILE]
"""

import sys

from hop_bringup import session
from hop_model import next_energy

plant = sys.argv[1] if len(sys.argv) > 1 else "sim"
rig_file = sys.argv[2] if len(sys.argv) > 2 else None

with session(plant, rig=rig_file, fast=plant == "sim") as robot:
    hops = []
    for clearance in (0.02, 0.04, 0.06):  # m
        robot.go_to_fresh_ground()
        hops.append(robot.drop(clearance))
    stiffness = robot.estimate.stiffness

for hop in hops:
    mapped = next_energy(robot.rig, hop.touchdown_energy, stiffness)
    print(f"{hop.touchdown_energy:.3f} J to {hop.next_energy:.3f} J; map {mapped:.3f} J")
print(f"The ground is {stiffness:.0f} N/m. The bag is {robot.bag}")
