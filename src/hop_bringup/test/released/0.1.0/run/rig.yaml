version: 1
gravity: 9.81
robot:
  body_mass: 2.5
  foot_mass: 0.45
  foot_area: 0.0142
  rail_friction: 0.15
  leg_length: 0.215
motor:
  force_limit: 150.0
  stroke: 0.13
  force_constant: 12.5
  friction: 0.0
  current_lag: 0.0
  continuous_force: 60.0
  thermal_time: 60.0
sensors:
  force_noise: 0.5
  mass_below_sensor: 0.15
  body_encoder_step: 5.0e-07
  leg_encoder_step: 1.0e-05
bed:
  depth: 0.19
  length: 0.8
  width: 0.2
  spot_spacing: 0.2
  keeps_craters: false
controls:
  injected_energy: 3.4
  force_ratio: 1.5
  leg_stiffness: 1296.0
  drop_height: 0.05
  target_height: 0.04
  style: cruise
extension:
  law: fixed_energy
  stiffness: 2600.0
  settings: {}
board:
  port: ''
  baud: 921600
  body_encoder_sign: 1
  leg_encoder_sign: 1
  body_offset: 0.0
  gauge_matrix:
  - - 0.0
    - 0.0
    - 0.0
    - -0.00866
    - 0.0
    - 0.00866
  - - 0.0
    - 0.01
    - 0.0
    - -0.005
    - 0.0
    - -0.005
  - - 0.01
    - 0.0
    - 0.01
    - 0.0
    - 0.01
    - 0.0
  - - 0.0
    - 0.0
    - 0.00013
    - 0.0
    - -0.00013
    - 0.0
  - - -0.00015
    - 0.0
    - 7.5e-05
    - 0.0
    - 7.5e-05
    - 0.0
  - - 0.0
    - 0.00015
    - 0.0
    - 0.00015
    - 0.0
    - 0.00015
  drift_limit: 10.0
gantry:
  port: ''
  baud: 115200
  lift_low: -0.1
  lift_high: 0.4
  travel_clearance: 0.02
  travel_speed: 1.0
  lift_speed: 1.0
  acceleration: 4.0
  probe_speed: 0.02
  probe_height: 0.008
  probe_depth: 0.03
  blower_run: 7.0
  blower_ramp: 10.0
  grbl:
    bed_origin_x: -1.0
    bed_origin_y: -0.5
    lift_zero: -0.41
    blower_power: 1000
    gripper_time: 0.2
    homing_timeout: 120.0
simulation:
  ground_stiffness:
  - 5500.0
  patches: []
  gradient_x: 0.0
  gradient_y: 0.0
  stride: 0.0
  surface_layer_depth: 0.01
  surface_layer_ratio: 1.0
  uneven:
    enabled: false
    height: 0.003
  drag:
    enabled: false
    density: 580.0
  added_mass:
    enabled: false
    mass: 0.3
    depth: 0.03
  seed: 7
  motor:
    force_constant: 12.5
    friction: 0.0
    current_lag: 0.0
