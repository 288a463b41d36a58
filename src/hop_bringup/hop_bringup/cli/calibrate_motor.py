"""`hop calibrate motor`."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import (
    FastOption,
    NamespaceOption,
    OutOption,
    PlantOption,
    RigOption,
    SeedOption,
)
from hop_bringup.cli.rig_update import RigUpdate, WriteOption
from hop_bringup.network import choose_network
from hop_bringup.options import DEFAULT_OUT, Plant, RunOptions, Script, choose_rig
from hop_bringup.signals import StopRequest

if TYPE_CHECKING:
    from hop_analysis.motor_fit import MotorFit

_SCRIPT = Script("hop_controller.motor_node", commands=True)
_AS_IT_IS = {"motor": {"friction": 0.0, "current_lag": 0.0}}


def motor(
    rig: RigOption = None,
    plant: PlantOption = Plant.SIM,
    write: WriteOption = False,
    seed: SeedOption = None,
    fast: FastOption = False,
    namespace: NamespaceOption = None,
    out: OutOption = DEFAULT_OUT,
    json: JsonOption = False,
) -> None:
    """Check the encoders' signs, and fit the motor against the force sensor. The rig moves."""
    stop = StopRequest()
    from hop_analysis.motor_fit import fit_motor
    from hop_bringup.cli.scripted_run import record_script
    from hop_model.rig import LONGEST_LAG
    from hop_model.rig_file import change_rig

    update = RigUpdate(rig, write=write)
    chosen = change_rig(choose_rig(rig, None, seed, plant), _AS_IT_IS)
    options = RunOptions(chosen, plant, 0, fast, _SCRIPT, network=choose_network(namespace))
    terminal = Terminal(stderr=json)
    bag = record_script(
        options, out, terminal, stop, task="the motor's calibration", end="the motor was calibrated"
    )

    from hop_analysis.bags import open_bag
    from hop_model.board import Sample

    chunks = open_bag(bag).sample_chunks()
    fit = fit_motor(chosen, (Sample(*row) for chunk in chunks for row in chunk.tolist()))
    _show(terminal, fit, chosen.motor.force_constant)
    if fit.current_lag > LONGEST_LAG:
        terminal.say(
            f"The board makes up for a lag of {1e3 * LONGEST_LAG:g} ms at most: "
            "tune the drive's current loop.",
            "yellow",
        )
    values = {
        "force_constant": round(fit.force_constant, 3),
        "friction": round(fit.friction, 2),
        "current_lag": round(min(fit.current_lag, LONGEST_LAG), 5),
    }
    update.offer(terminal, {"motor": values})
    if json:
        print_json({**asdict(fit), "plant": plant.value, "bag": str(bag)})


def _show(terminal: Terminal, fit: "MotorFit", believed: float) -> None:
    change = 100 * (fit.force_constant / believed - 1)
    terminal.say()
    terminal.say(
        f"Force constant: {fit.force_constant:.3f} ± {fit.force_constant_error:.3f} N/A "
        f"({change:+.1f}% from the rig file's {believed:g})"
    )
    terminal.say(f"Friction:       {fit.friction:.2f} ± {fit.friction_error:.2f} N")
    terminal.say(f"Current lag:    {1e3 * fit.current_lag:.2f} ms")
    terminal.say(f"Fit:            {fit.rms_error:.2f} N rms over {fit.samples} samples")
