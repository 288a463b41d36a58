"""The ground estimator and figures."""
