# A campaign file of Hopstack 0.1.0, with every key.
version: 1
controls:
  injected_energy: [3.0, 4.0]
  force_ratio: 1.4
  leg_stiffness: 1300
clearances: {first: 0.02, last: 0.06, step: 0.02}
repeats: 1
spots: [[0, 0], [0.2, 0], [0.2, 0.2]]
fluidize_every: 3
attempts: 2
