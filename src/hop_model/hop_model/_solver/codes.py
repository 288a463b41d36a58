"""The integers by which compiled code names events and outcomes."""

# Events. The body's two exist because friction changes the equations there.
TOUCHDOWN = 0
FOOT_STOP = 1
REYIELD = 2
SWITCH = 3
LIFTOFF = 4
BODY_STOP = 5
BODY_SLIP = 6

# Outcomes. UNFINISHED is no failure of the hop: the solver ran out of steps.
HOPPED = 0
NO_PUSH = 1
FELL_BACK = 2
AT_REST = 3
DESCENDING = 4
TOO_WEAK = 5
UNFINISHED = 6
