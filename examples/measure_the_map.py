"""Drop the robot from three heights, and compare each hop with the exact energy map.

Usage: python examples/measure_the_map.py [sim|emulator|hardware] [RIG_FILE]
"""

import sys

from hop_bringup import session
from hop_model.si_map import next_energy

plant = sys.argv[1] if len(sys.argv) > 1 else "sim"
rig_file = sys.argv[2] if len(sys.argv) > 2 else None

with session(plant, rig=rig_file, fast=plant == "sim") as robot:
    for clearance in (0.02, 0.04, 0.06):
        robot.go_to_fresh_ground()
        hop = robot.drop(clearance)
        mapped = next_energy(robot.rig, hop.touchdown_energy, ground_stiffness=4800)
        print(f"{hop.touchdown_energy:.3f} J to {hop.next_energy:.3f} J; map {mapped:.3f} J")
    print(f"The ground is {robot.estimate.stiffness:.0f} N/m. The bag is {robot.bag}")
