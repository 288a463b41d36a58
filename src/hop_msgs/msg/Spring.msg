# A virtual spring: force = stiffness (rest_length - leg length) - damping (leg speed).

float64 stiffness    # N/m
float64 rest_length  # m
float64 damping      # N s/m
