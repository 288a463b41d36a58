"""The exceptions that Hopstack raises on purpose."""


class HopError(Exception):
    """Root of Hopstack's exceptions. The message is written for the user."""


class InputError(HopError, ValueError):
    """A value, an option or a file that cannot be used."""


class RigError(HopError):
    """The rig, real or simulated, refused a request or could not finish it."""


class StoppedError(HopError):
    """The run was asked to end, as by Ctrl-C."""
