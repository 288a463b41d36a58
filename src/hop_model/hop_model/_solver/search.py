"""The search for the first of three guards to fire. No step can pass over an event."""

from hop_model._solver.guards import (
    Guard,
    has_fired,
    is_clear,
    is_convex,
    is_cornered,
    safe_step,
    step_to_root,
    taylor,
)
from hop_model._solver.jit import inlined
from hop_model._solver.waves import MAX_ANGLE, Wave, advance


@inlined
def _reversed(guard: Guard) -> Guard:
    return Guard(-guard.of_slow, -guard.of_fast, guard.level, guard.max_second, guard.max_fourth)


@inlined
def _close_in(guard: Guard, slow: Wave, fast: Wave) -> tuple[Wave, Wave, float]:
    """Move to a cornered root, and return the waves there and the time taken."""
    time = 0.0
    for _ in range(4):
        step = step_to_root(guard, slow, fast)
        slow, fast, time = advance(slow, step), advance(fast, step), time + step
        if abs(taylor(guard, slow, fast)[0]) < 0.25 * guard.level:
            break
    return slow, fast, time


@inlined
def first_event(
    slow: Wave, fast: Wave, foot: Guard, leg: Guard, body: Guard, armed: bool, steps: int
) -> tuple[Wave, Wave, float, bool, int]:
    """Advance the waves until a guard has fired, or no step is left.

    The leg's guard counts only once it is ``armed``, which it becomes by falling below zero.
    Returns the waves, the time taken, whether the leg's guard is armed, and the steps left.
    """
    stride = horizon = MAX_ANGLE / fast.frequency
    time = 0.0
    leg = leg if armed else _reversed(leg)
    while steps > 0:
        if not armed and has_fired(leg, slow, fast):
            armed, leg = True, _reversed(leg)
        if has_fired(foot, slow, fast) | has_fired(leg, slow, fast) | has_fired(body, slow, fast):
            break
        steps -= 1

        # Far from any event, a whole stride costs only a few products.
        start, end = (slow, fast), (advance(slow, stride), advance(fast, stride))
        if (
            is_clear(foot, start, end, stride)
            and is_clear(body, start, end, stride)
            and (
                is_clear(leg, start, end, stride)
                or (not armed and is_convex(leg, start, end, stride))
            )
        ):
            slow, fast = end
            time, horizon = time + stride, stride
            continue

        by_foot = safe_step(foot, slow, fast, horizon)
        by_leg = safe_step(leg, slow, fast, horizon)
        step = min(by_foot, by_leg, safe_step(body, slow, fast, horizon))
        slow, fast, time = advance(slow, step), advance(fast, step), time + step
        # A near horizon tightens the bound, which is what resolves a grazing stop quickly.
        horizon = min(stride, 2.0 * step)

        nearest, other, another = foot, leg, body
        if step < by_foot:
            nearest, other, another = (leg, foot, body) if step == by_leg else (body, foot, leg)
        if is_cornered(nearest, slow, fast, other, another):
            slow, fast, step = _close_in(nearest, slow, fast)
            time += step
    return slow, fast, time, armed, steps
