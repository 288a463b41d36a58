"""The parts of `benchmarks/evaluation.py`. Each has ``evaluate``, which returns what it missed."""
