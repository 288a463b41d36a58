"""The gantry's driver: GRBL 1.1 over a serial port."""
