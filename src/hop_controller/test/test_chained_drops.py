"""Drops on a bed that keeps its craters, without ROS."""

from dataclasses import replace
from random import Random

import pytest

from hop_model.records import HopFlag


def chain(loop, drops, dawdle=lambda: 0):
    """Chain drops, and let ``dawdle()`` batches go by before each goal."""
    run = loop(1, craters=True).finish()
    do = run.do

    def do_later(name, **goal):
        for _ in range(dawdle()):
            run.step()
        return do(name, **goal)

    run.do = do_later
    for x, y in run.rig.bed.spots[1:drops]:
        run.do("fetch")
        run.do("move", x=x, y=y)
        surface = run.do("find_surface").surface
        run.drop(run.hops[-1].height, surface=surface).finish()
    return run.hops


def test_chained_drops_settle_at_the_papers_gait(loop):
    hops = chain(loop, 6)
    assert [hop.flags for hop in hops] == [0] * 6
    assert [hop.next_energy for hop in hops[2:]] == pytest.approx([1.19] * 4, rel=0.015)


def test_the_hops_do_not_depend_on_when_the_goals_come(loop):
    random = Random(0)
    prompt, late = chain(loop, 4), chain(loop, 4, lambda: random.randrange(40))
    assert [replace(hop, time=0) for hop in prompt] == [replace(hop, time=0) for hop in late]


def test_a_hop_into_a_crater_is_flagged_until_the_bed_is_fluidized(loop):
    run = loop(1, craters=True).finish()
    run.plant.world.bed.dent((0.2, 0.0), -0.01)
    run.do("fetch")
    run.do("move", x=0.2, y=0.0)
    run.drop(0.05).finish()
    run.do("fetch")
    run.do("fluidize")
    run.drop(0.05).finish()
    assert [hop.flags for hop in run.hops] == [0, HopFlag.DISTURBED_GROUND, 0]


def test_a_hop_into_the_crater_of_a_whole_jump_is_flagged(loop):
    run = loop(1, craters=True).finish().drop(0.05).finish()
    assert run.hops[1].flags & HopFlag.DISTURBED_GROUND


def test_the_simulators_truth_is_the_ground_that_each_drop_met(loop):
    run = loop(1, 4000, craters=True, simulation={"gradient_x": 2}).finish()
    world = run.plant.world
    told = [world.jump]
    for x in (0.2, 0.4):
        run.do("fetch")
        run.do("move", x=x, y=0.0)
        surface = run.do("find_surface").surface
        assert world.jump == told[-1]
        run.drop(0.05, surface=surface).finish()
        told.append(world.jump)
    assert [jump.hop for jump in told] == [hop.hop for hop in run.hops]
    measured = [hop.peak_force / hop.depth_at_switch for hop in run.hops]
    assert [jump.stiffness for jump in told] == pytest.approx(measured, rel=0.02)
    assert measured == pytest.approx([4000, 5967, 8902], rel=0.02)
