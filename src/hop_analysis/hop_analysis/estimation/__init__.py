"""The parts of `hop_analysis.estimator.GroundEstimator`."""
