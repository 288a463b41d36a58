"""Concludes: the estimator, bags, calibration, validation, sweeps and figures."""
