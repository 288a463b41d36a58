"""A campaign across its runs: its folder, what its bags hold, and what is left to do."""
