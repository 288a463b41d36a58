# A rig file of Hopstack 0.1.0. Its gantry is quick, which keeps the simulated bags small.
version: 1
robot:
  foot_mass: 0.45
controls:
  injected_energy: 3.4
gantry:
  lift_high: 0.4
  travel_speed: 1.0
  lift_speed: 1.0
  acceleration: 4.0
  probe_speed: 0.02
  grbl: {lift_zero: -0.41}
simulation:
  ground_stiffness: 5500
  seed: 7
