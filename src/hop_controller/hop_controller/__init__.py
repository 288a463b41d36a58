"""The switched-compliance controller and experiments. The names here are for a user's own law."""

from hop_controller.laws import Law, Switch

__all__ = ["Law", "Switch"]
