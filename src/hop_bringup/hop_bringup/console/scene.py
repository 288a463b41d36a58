"""The robot over its bed, in three dimensions. Only the heights and the craters are measured."""

import math

import numpy as np
import viser
from numpy.typing import NDArray

from hop_bringup.console.view import View
from hop_model.rig import Rig

_SAND, _BLUE, _ORANGE, _STEEL = (214, 178, 122), (0, 114, 178), (230, 159, 0), (150, 158, 166)
_MOST_CELLS = 90  # along a side


class Scene:
    """Draws a rig once, and then moves its parts."""

    def __init__(self, server: viser.ViserServer, rig: Rig) -> None:
        scene, bed, leg = server.scene, rig.bed, rig.robot.leg_length
        self._radius = radius = math.sqrt(rig.robot.foot_area / math.pi)
        margin = 2.5 * radius
        self._x, self._y = np.meshgrid(
            *(
                np.linspace(-margin, side + margin, min(_MOST_CELLS, int(4 * side / radius) + 21))
                for side in (bed.length, bed.width)
            )
        )
        self._craters: dict[tuple[float, float], float] = {}
        self._bed = scene.add_frame("/bed", show_axes=False)
        self._sand = scene.add_mesh_simple(
            "/bed/sand", self._surface(), _faces(*self._x.shape), color=_SAND, flat_shading=True
        )
        x, y = bed.length / 2, bed.width / 2
        for side in (-1, 1):
            long, wide = x + margin, y + margin
            for name, size, place in (
                ("end", (0.012, 2 * wide, bed.depth), (x + side * long, y, 0.01 - bed.depth / 2)),
                ("side", (2 * long, 0.012, bed.depth), (x, y + side * wide, 0.01 - bed.depth / 2)),
            ):
                scene.add_box(f"/bed/{name}{side}", _STEEL, size, position=place)
        tall = leg + 0.3
        scene.add_box(
            "/robot/rail", _STEEL, (0.025, 0.012, tall), position=(0, 0.046, 0.08 + tall / 2)
        )
        self._body = scene.add_frame("/robot/body", show_axes=False, position=(0, 0, leg))
        scene.add_box("/robot/body/motor", _BLUE, (0.08, 0.08, 0.13), position=(0, 0, 0))
        self._foot = scene.add_frame("/robot/foot", show_axes=False)
        scene.add_cylinder("/robot/foot/sole", radius, 0.02, _ORANGE, position=(0, 0, 0.01))
        scene.add_cylinder(
            "/robot/foot/rod", 0.009, leg + 0.1, _STEEL, position=(0, 0, leg / 2 + 0.05)
        )
        middle, reach = np.array([0.0, 0.0, 0.36 * tall]), 2.2 * tall
        server.initial_camera.look_at = middle
        server.initial_camera.position = middle + reach * np.array([-0.5, -0.8, 0.5])
        server.initial_camera.fov = 0.8

    def move(self, view: View) -> None:
        """Put the robot where it is. The bed slides under it, so that it stays in the picture."""
        self._bed.position = (-view.place[0], -view.place[1], 0.0)
        if view.poses:
            self._body.position = (0.0, 0.0, view.poses[-1].body)
            self._foot.position = (0.0, 0.0, view.poses[-1].foot)

    def dig(self, view: View) -> None:
        """Show the craters, if any has changed by a millimetre."""
        craters = {place: round(depth, 3) for place, depth in view.craters.items()}
        if craters != self._craters:
            self._craters = craters
            self._sand.vertices = self._surface()

    def _surface(self) -> NDArray[np.float32]:
        height = np.zeros_like(self._x)
        for (x, y), depth in self._craters.items():
            wall = np.clip((1.5 - np.hypot(self._x - x, self._y - y) / self._radius) / 0.6, 0, 1)
            height = np.minimum(height, -depth * wall**2 * (3 - 2 * wall))
        return np.stack([self._x, self._y, height], axis=-1).reshape(-1, 3).astype(np.float32)


def _faces(rows: int, columns: int) -> NDArray[np.uint32]:
    corner = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    offsets = np.array([0, 1, columns + 1, 0, columns + 1, columns])
    return np.asarray((corner + offsets).reshape(-1, 3), dtype=np.uint32)
