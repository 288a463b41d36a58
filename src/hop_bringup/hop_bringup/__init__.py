"""The node graph, the launch files, the recorder and the hop command."""
