"""The switching law: the spring that the leg takes up when it stops compressing."""


def extension_spring(force: float, energy: float) -> tuple[float, float]:
    """Return the stiffness and the compression of the spring with this force and energy.

    The law asks for ``force`` = φ × (peak ground force) − (foot's weight), and ``energy`` =
    ε_inj + (energy in the compression spring). The new rest length is the leg's length plus
    the compression returned. Any consistent units will do: the controller calls this in SI,
    and the solver compiles it for dimensionless values.
    """
    compression = 2.0 * energy / force
    return force / compression, compression
