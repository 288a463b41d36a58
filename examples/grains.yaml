# Drops on a bed of simulated grains, each at a fresh spot. It needs 'make grains'.
simulation:
  physics: grains
bed:
  keeps_craters: true
