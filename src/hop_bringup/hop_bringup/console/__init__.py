"""The console in the browser. Only `node` knows ROS, and only `page` and `scene` know viser."""
