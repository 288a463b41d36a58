"""The switched-compliance controller and experiments."""
