"""What every Hopstack node shares: the table of topics, and the way a node runs and ends."""
