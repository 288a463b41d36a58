"""The fits behind `hop calibrate`: of the motor, the rail's friction and the ground."""
