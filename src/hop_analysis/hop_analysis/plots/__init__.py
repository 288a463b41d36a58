"""Drawing functions. Each takes Matplotlib axes and a result, and computes no gaits itself."""
