"""The controller, its planner and the experiments.

`Law` and `Switch` are for a user's own law, and a `Plan` is what a script learns of the planner.
"""

from hop_controller.laws import Law, Switch
from hop_controller.planning.plan import Plan

__all__ = ["Law", "Plan", "Switch"]
