"""The subcommands that ask questions of the model. They need neither ROS nor a recording."""
