"""The one bed and its foot, at the size and the density at which LAMMPS simulates them. SI units.

`scaling.py` says how they stand for a rig of another size.
"""

from collections.abc import Iterator
from math import cos, pi, sin
from random import Random

GRAVITY = 9.81  # m/s²
GRAIN = 0.012  # m, the mean diameter
DENSITY = 800.0  # kg/m³, of a grain
CONTACT_STIFFNESS = 29_000.0  # N/m
WIDTH = 0.36  # m, after which the bed repeats in x and in y

SURFACE = 0.152
"""In m above the floor. Grains that reach above it are struck off, as with a straightedge."""

STIFFNESS = 6600.0
"""In N/m. The slope of a slow press through `SURFACE`, down to `PRESS_DEPTH`, over many spots.

It is measured, by `benchmarks/grains.py press`. Measure it again after any change to this file.
"""

PRESS_DEPTH = 2 * GRAIN

LONGEST_STEP = 1e-3 / 14
"""In s. A stance is the same with a step of 31 µs and of 83 µs, and unstable with 100 µs."""

FOOT_RADIUS = 0.0672  # m
FOOT_HEIGHT = 0.096  # m, of the wall that keeps grains from falling onto the sole
FOOT_SPHERE = 0.008  # m, the diameter of the spheres that the foot is made of
PARKED_SOLE = 0.29  # m, the sole's height while the grains settle

_SIZE_RANGE = 0.2  # each way, as a share of the diameter; equal spheres would crystallize
_LAYERS = 19
_FRICTION = 0.3
_DAMPING = 4000.0  # 1/s, of a contact; it gives a restitution of about 0.5
_CONTACT = f"hooke/history {CONTACT_STIFFNESS} NULL {_DAMPING} NULL {_FRICTION} 0"

NOTE_BOTTOM = "group bottom region near_floor"
"""Adds the grains that have come near the floor to those that are tested against it."""

Sphere = tuple[float, float, float, float]
"""Its diameter, and x, y and z of its centre, in m."""


def _loose_grains() -> Iterator[Sphere]:
    """Yield grains that do not touch, in layers that are shifted against each other."""
    random = Random(1)
    row = round(WIDTH / (GRAIN * (1 + _SIZE_RANGE)))
    cell = WIDTH / row
    for layer in range(_LAYERS):
        shift_x, shift_y = random.random(), random.random()
        for place in range(row * row):
            size = GRAIN * random.uniform(1 - _SIZE_RANGE, 1 + _SIZE_RANGE)
            centre = (place % row + shift_x, place // row + shift_y, layer + 0.5)
            x, y, z = (cell * at + (cell - size) * random.uniform(-0.5, 0.5) for at in centre)
            yield size, x % WIDTH, y % WIDTH, z


def _foot() -> Iterator[Sphere]:
    """Yield a cup, whose flat sole is made of rings."""
    rim = FOOT_RADIUS - FOOT_SPHERE / 2
    count = round(rim / (FOOT_SPHERE * sin(pi / 3)))
    sole = [(rim * ring / count, 0) for ring in range(count + 1)]
    wall = [(rim, level) for level in range(1, round(FOOT_HEIGHT / FOOT_SPHERE))]
    for radius, level in sole + wall:
        spheres = max(round(2 * pi * radius / FOOT_SPHERE), 1)
        for angle in (2 * pi * number / spheres for number in range(spheres)):
            x, y = WIDTH / 2 + radius * cos(angle), WIDTH / 2 + radius * sin(angle)
            yield FOOT_SPHERE, x, y, PARKED_SOLE + (level + 0.5) * FOOT_SPHERE


def data_file() -> str:
    """Return LAMMPS's data file of the loose grains, type 1, and the foot above them, type 2."""
    spheres = [(1, *grain) for grain in _loose_grains()] + [(2, *part) for part in _foot()]
    top = PARKED_SOLE + FOOT_HEIGHT + GRAIN
    lines = ["Hopstack's bed", "", f"{len(spheres)} atoms", "2 atom types"]
    lines += [f"0 {WIDTH} xlo xhi", f"0 {WIDTH} ylo yhi", f"0 {top} zlo zhi", "", "Atoms", ""]
    lines += [
        f"{number} {kind} {size:.7f} {DENSITY} {x:.7f} {y:.7f} {z:.7f}"
        for number, (kind, size, x, y, z) in enumerate(spheres, start=1)
    ]
    return "\n".join([*lines, ""])


def forces(skin: float) -> str:
    """Return the commands that set up contacts, gravity and floor, for the group `bottom`.

    ``skin`` is the margin of the neighbour lists, in m. Grains do not turn (`nve`, and not
    `nve/sphere`), which stands in for the corners of real ones.
    """
    return f"""
        comm_modify vel yes
        pair_style gran/{_CONTACT} limit_damping
        pair_coeff * *
        neighbor {skin} bin
        neigh_modify delay 0 every 2 check yes exclude type 2 2
        region near_floor block INF INF INF INF INF {2 * GRAIN} units box
        fix floor bottom wall/gran {_CONTACT} zplane 0 NULL
        fix weight grains gravity {GRAVITY} vector 0 0 -1
        fix motion all nve
        thermo_style custom step
        timestep {LONGEST_STEP}
    """
