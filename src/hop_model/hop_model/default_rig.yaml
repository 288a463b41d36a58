# The rig of Lynch et al., in SI units. Values marked "assumed" are not given in their paper.
# Your own file needs only the keys that differ from these.
version: 1                   # of the file's format

gravity: 9.81                # m/s²

robot:
  body_mass: 2.5             # kg
  foot_mass: 0.5             # kg, all that moves with the foot
  foot_area: 0.0142          # m²
  rail_friction: 0.15        # Coulomb force on the body, as a share of the robot's weight
  leg_length: 0.215          # m, from the body to the sole at mid-stroke (assumed)

motor:
  force_limit: 150.0         # N (assumed)
  stroke: 0.13               # m, each way from mid-stroke (assumed)
  force_constant: 12.5       # N/A, as on the same lab's earlier rig; see 'hop calibrate motor'
  friction: 0.0              # N, of the motor's own bearings, which the board makes up for
  current_lag: 0.0           # s, time constant of the drive's current loop, likewise
  continuous_force: 60.0     # N rms, that the motor can give without overheating (assumed)
  thermal_time: 60.0         # s, time constant of its warming (assumed)

sensors:
  force_noise: 0.5           # N rms (assumed)
  mass_below_sensor: 0.15    # kg, the part of the foot below the force sensor (assumed)
  body_encoder_step: 0.5e-6  # m (assumed)
  leg_encoder_step: 10.0e-6  # m, as on the same lab's earlier rig

# How well the values above are known: one standard deviation. The hops narrow it. 0 means exactly.
uncertainty:
  mass: 0.0025               # share, of each mass (assumed)
  rail_friction: 0.08        # share (assumed)
  force_constant: 0.015      # share (assumed)
  force_gain: 0.01           # share, of the force sensor's reading (assumed)
  force_delay: 0.001         # s, by which that reading lags the encoders (assumed)

bed:
  depth: 0.19                # m
  length: 0.8                # m, over which the foot may travel in x, from 0 (assumed)
  width: 0.2                 # m, likewise in y (assumed)
  spot_spacing: 0.2          # m, between drops, so that craters do not touch (assumed)
  keeps_craters: false       # true chains drops at fresh spots; on hardware it is always true

# How the motor board and its sensors are wired. 'hop doctor' checks it.
board:
  port: ""                   # such as /dev/serial/by-id/...
  baud: 921600               # the least that carries 1000 samples a second; USB boards ignore it
  body_encoder_sign: 1       # 1 if its count grows as the body rises, else -1
  leg_encoder_sign: 1        # 1 if its count grows as the leg lengthens, else -1
  body_offset: 0.0           # m, the body's height above the bed where its encoder reads 0
  drift_limit: 10.0          # N, that the force sensor's zero may move from its first tare
  gauge_matrix:              # per count of each gauge (assumed: three beams; use your sensor's own)
    - [0.0, 0.0, 0.0, -0.00866, 0.0, 0.00866]       # Fx, N
    - [0.0, 0.01, 0.0, -0.005, 0.0, -0.005]         # Fy
    - [0.01, 0.0, 0.01, 0.0, 0.01, 0.0]             # Fz
    - [0.0, 0.0, 0.00013, 0.0, -0.00013, 0.0]       # Tx, N m
    - [-0.00015, 0.0, 0.000075, 0.0, 0.000075, 0.0] # Ty
    - [0.0, 0.00015, 0.0, 0.00015, 0.0, 0.00015]    # Tz

# It carries the rail over the bed, lifts and grips the robot, and runs the blower.
gantry:
  port: ""                   # of its GRBL controller, such as /dev/serial/by-id/...
  baud: 115200               # as on the same lab's earlier rig
  lift_low: -0.1             # m, the lowest that the gripper can hold the body (assumed)
  lift_high: 0.8             # m, the highest (assumed)
  travel_clearance: 0.02     # m, under the foot while travelling, even with a slack leg (assumed)
  travel_speed: 0.2          # m/s (assumed)
  lift_speed: 0.2            # m/s (assumed)
  acceleration: 1.0          # m/s², as set in the controller (assumed)
  probe_speed: 0.008         # m/s, while feeling for the surface (assumed)
  probe_height: 0.008        # m, above the expected surface, from where it feels (assumed)
  probe_depth: 0.03          # m, below the nominal surface, at which it gives up (assumed)
  blower_run: 7.0            # s at full power, as on the same lab's earlier rig
  blower_ramp: 10.0          # s down to nothing, likewise
  grbl:                      # positions are GRBL's machine coordinates, which are negative
    bed_origin_x: -1.0       # m, X with the foot above the bed's first spot (assumed)
    bed_origin_y: -0.5       # m, Y likewise (assumed)
    lift_zero: -0.81         # m, Z at which the gripper would hold the body at height 0 (assumed)
    blower_power: 1000       # the spindle speed, S, that fluidizes the bed (assumed)
    gripper_time: 0.2        # s, to open or close (assumed)
    homing_timeout: 120.0    # s (assumed)

# All but drop_height are also parameters of the controller node, and can be changed while it runs.
controls:
  injected_energy: 3.66      # J, put into the leg once per stance
  force_ratio: 1.5           # load on the ground after that, over what the ground can bear
  leg_stiffness: 1296.0      # N/m, during compression
  drop_height: 0.05          # m, clearance of the foot at the first release
  target_height: 0.0         # m, to hold by planning the first three hop by hop; 0 keeps them fixed
  style: cruise              # of that plan: cruise spends least, sport recovers fastest

# The law that chooses the spring when the leg stops compressing.
extension:
  law: fixed_energy          # the paper's; fixed_spring, of Roberts and Koditschek; or module:Class
  stiffness: 2600.0          # N/m, of fixed_spring
  settings: {}               # numbers by name, for a law of your own

# The simulator's truth. The controller and the estimator are never given this section.
simulation:
  physics: two_mass          # ground that follows a law; or grains, in LAMMPS ('make grains')
  ground_stiffness: 4800.0   # N/m; or a list with one value per hop, the last one staying
  patches: []                # such as [{x_from: 0.3, x_to: 0.5, ratio: 2}]; one edge makes a step
  gradient_x: 0.0            # 1/m: the stiffness is multiplied by exp(gradient_x × x)
  gradient_y: 0.0            # 1/m, likewise in y
  stride: 0.0                # m along x, from one hop's ground to the next, if no craters are kept
  surface_layer_depth: 0.01  # m, of a layer on top that has a stiffness of its own
  surface_layer_ratio: 1.0   # that stiffness over ground_stiffness: 1 is no layer, the paper's 1.41
  uneven:                    # each spot has a height of its own
    enabled: false
    height: 0.003            # m, at most, above or below the mean (assumed)
  drag:                      # density × foot_area × speed², on the sinking foot
    enabled: false
    density: 580.0           # kg/m³ (assumed)
  added_mass:                # grains that build up under the foot, in step with its depth
    enabled: false
    mass: 0.3                # kg, at most (assumed)
    depth: 0.03              # m, at which that is reached (assumed)
  ground_law: ""             # module:Class, a law of your own in place of the straight line
  ground_file: ""            # or a table of force against depth, beside this file
  ground_file_scale:         # factors on that table, to suit it to the robot
    depth: 1.0
    force: 1.0
  ground_curve:              # a run keeps the table's curve here, so that it can do without it
    source: ""               # the file that was read
    points: []               # [depth in m, force in N]
    warnings: []             # about rows that were left out
  # A lab's flaws. Null is none, or with --realistic the size in brackets. 0 is none even then.
  rebound: null              # share of its depth that the foot rises as the load goes (0.01)
  toe: null                  # m above the surface, from where the force sets in softly (0.003)
  ripple: null               # share, rms, by which the force wanders with depth (0.03)
  scatter: null              # standard deviation of log stiffness from spot to spot (0.1)
  force_sensor:
    gain: null               # its reading over the true force (drawn from uncertainty)
    delay: null              # s (0.001)
    bandwidth: null          # Hz, of a first-order filter (200)
  leg_encoder:
    jitter: null             # counts rms (0.5)
    repeats: null            # share of the ticks in which the count is the last one again (0.001)
  robot:                     # as it really is; null is as stated (drawn from uncertainty)
    body_mass: null          # kg
    foot_mass: null          # kg
    rail_friction: null      # share of the true weight
  seed: 0                    # of the sensor noise, and of all that is drawn
  motor:                     # as it really is; the section above is what the board believes
    force_constant: 12.5     # N/A
    friction: 0.0            # N
    current_lag: 0.0         # s
