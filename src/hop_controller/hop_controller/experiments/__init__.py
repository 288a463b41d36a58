"""The scripts that conduct a run, each a node, and the blocking calls that they are written in."""
