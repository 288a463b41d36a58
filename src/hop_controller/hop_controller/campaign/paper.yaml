# The experiment of Lynch et al.: 5 energies x 19 clearances x 10 repeats = 950 drops. SI units.
version: 1

# One value or a list each. Every combination is run. One that is left out is the rig file's.
controls:
  injected_energy: [2.45, 3.06, 3.66, 4.28, 4.89]  # J
  force_ratio: 1.5
  leg_stiffness: 1296.0                            # N/m

clearances: {first: 0.01, last: 0.10, step: 0.005} # m, of the foot at the release; or a list
repeats: 10         # drops for each combination and clearance

# spots: [[0.0, 0.0], [0.4, 0.2]]                  # x and y in m; left out, the rig's whole bed
fluidize_every: 10  # drops; the bed is also fluidized whenever its spots run out
attempts: 3         # the most for one drop, if the apparatus spoils it
