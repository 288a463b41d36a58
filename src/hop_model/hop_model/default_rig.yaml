# The rig of Lynch et al., in SI units. Values marked "assumed" are not given in their paper.
# Your own file needs only the keys that differ from these.
version: 1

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

bed:
  depth: 0.19                # m
  length: 0.8                # m, over which the foot may travel in x, from 0 (assumed)
  width: 0.2                 # m, likewise in y (assumed)
  spot_spacing: 0.2          # m, between drops, so that craters do not touch (assumed)
  keeps_craters: false       # true chains drops at fresh spots; on hardware it is always true

# The first three are also parameters of the controller node, and can be changed while it runs.
controls:
  injected_energy: 3.66      # J, put into the leg once per stance
  force_ratio: 1.5           # load on the ground after that, over what the ground can bear
  leg_stiffness: 1296.0      # N/m, during compression
  drop_height: 0.05          # m, clearance of the foot at the first release

# The simulator's truth. The controller and the estimator are never given this section.
simulation:
  ground_stiffness: 4800.0   # N/m; or a list with one value per hop, the last one staying
  seed: 0                    # of the sensor noise
  motor:                     # as it really is; the section above is what the board believes
    force_constant: 12.5     # N/A
    friction: 0.0            # N
    current_lag: 0.0         # s
