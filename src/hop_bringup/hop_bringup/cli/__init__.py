"""The `hop` command. Each subcommand is a module here that imports what it needs late."""

from hop_bringup.signals import hold_signals


def main() -> None:
    """Run the command that `sys.argv` names."""
    hold_signals()  # before the imports, where Ctrl-C would give a traceback
    from hop_bringup.cli.app import run_app

    run_app()
