"""The subcommands of `hop calibrate`, which measure values for the rig file."""
