"""Search for the injected energy with which the robot jumps back to the height it fell from.

Usage: python examples/find_the_energy.py [sim|emulator|hardware] [RIG_FILE]
"""

import sys

from hop_bringup import session

plant = sys.argv[1] if len(sys.argv) > 1 else "sim"
rig_file = sys.argv[2] if len(sys.argv) > 2 else None
height, energy = 0.04, 2.5  # m, J

with session(plant, rig=rig_file, fast=plant == "sim") as robot:
    for _ in range(4):
        robot.set_controls(injected_energy=energy)
        robot.go_to_fresh_ground()
        hop = robot.drop(height)
        print(f"{energy:.3f} J gives {100 * hop.height:.2f} cm")
        # About three fifths of any extra energy reach the next hop.
        energy += (hop.touchdown_energy - hop.next_energy) / 0.6
