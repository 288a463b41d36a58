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

sensors:
  force_noise: 0.5           # N rms (assumed)
  mass_below_sensor: 0.15    # kg, the part of the foot below the force sensor (assumed)
  body_encoder_step: 0.5e-6  # m (assumed)
  leg_encoder_step: 10.0e-6  # m, as on the same lab's earlier rig

bed:
  depth: 0.19                # m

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
