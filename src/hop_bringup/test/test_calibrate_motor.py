import pytest

from hop_analysis.calibration.motor import fit_motor
from hop_controller.experiments.motor_exercise import MotorExercise
from hop_model.board import Spring, SpringCommand
from hop_model.realistic import with_flaws
from hop_model.rig_file import load_rig
from hop_sim.plant import Plant

FLAWS = {"force_constant": 11.875, "friction": 1.5, "current_lag": 0.001}  # 5% weak


@pytest.mark.slow
def test_a_weak_motor_is_measured_and_then_hops_like_a_good_one(hop, quick_rig):
    rig = quick_rig(simulation={"motor": FLAWS})
    common = ("--rig", rig, "--plant=emulator", "--fast", "--json")
    fit = hop("calibrate", "motor", "--write", *common).finish().report
    assert fit["force_constant"] == pytest.approx(11.875, rel=0.005)
    assert fit["friction"] == pytest.approx(1.5, abs=0.1)
    assert fit["current_lag"] == pytest.approx(0.001, abs=3e-4)
    assert load_rig(rig).motor.force_constant == pytest.approx(fit["force_constant"], abs=1e-3)

    run = hop("run", "--hops=3", *common).finish()
    last = run.report["hops"][-1]
    assert "fault=NONE" in next(run.folder.glob("runs/*/logs/emulator.log")).read_text()
    assert last["next_energy"] == pytest.approx(1.19, rel=0.03)
    assert last["stiffness"] == pytest.approx(4800, rel=0.05)


# With this offset, the body's encoder is right where the robot starts, and nowhere else.
@pytest.mark.parametrize(("encoder", "offset"), [("leg", 0.0), ("body", 0.365)])
@pytest.mark.slow
def test_a_reversed_encoder_is_named(hop, quick_rig, encoder, offset):
    # A reversed body encoder puts the tare off by about 2 N, and with a quieter sensor the drift
    # guard now and then speaks first.
    rig = quick_rig(board={"body_offset": offset}, sensors={"force_noise": 2.0})
    options = ("--plant=emulator", "--fast", "--rig", rig)
    faults = {"HOP_EMULATOR_FAULTS": f"{encoder}_reversed"}
    run = hop("calibrate", "motor", *options, environment=faults).finish(1)
    assert f"set board.{encoder}_encoder_sign to -1" in run.stderr


def test_write_needs_a_file(hop):
    assert "--write needs --rig" in hop("calibrate", "motor", "--write").finish(2).stderr


@pytest.mark.parametrize("scale", [0, 1, 3])
def test_a_late_sensor_and_a_jittering_leg_do_not_pass_for_the_motor(scale):
    changes = {"simulation": {"motor": FLAWS, "force_sensor": {"gain": 1}}}
    rig = with_flaws(load_rig(changes=changes), scale)
    plant, exercise, samples = Plant(rig), MotorExercise(rig), []
    plant.board.command(SpringCommand(0, 0, Spring(0.0, 0.0)))
    plant.board.arm()
    for tick in range(10500):
        samples.append(plant.tick())
        if tick % 4 == 3:
            plant.board.command(SpringCommand(tick, 0, exercise.spring(samples[-1])))
        if tick == 2000:
            plant.world.carriage.move_to(0, 0, 0.23, 0.5)
        elif tick == 2800:
            plant.world.robot.release()
        elif tick == 3200:
            exercise.squat()
        elif tick == 9400:  # the lift takes the body, and the leg lengthens over a resting foot
            carriage, robot = plant.world.carriage, plant.world.robot
            carriage.teleport(0, 0, robot.body)
            robot.hold(robot.body)
            carriage.move_to(0, 0, 0.35, 0.2)
    fit = fit_motor(rig, samples)
    assert fit.force_constant == pytest.approx(11.875, rel=0.005)
    assert fit.friction == pytest.approx(1.5, abs=0.1)
    assert fit.current_lag == pytest.approx(0.001, abs=3e-4)
