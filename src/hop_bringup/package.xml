<?xml version="1.0"?>
<package format="3">
  <name>hop_bringup</name>
  <version>0.1.0</version>
  <description>The node graph, the launch files, the recorder and the hop command.</description>
  <maintainer email="hopstack@example.invalid">Hopstack developers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hop_analysis</exec_depend>
  <exec_depend>hop_controller</exec_depend>
  <exec_depend>hop_driver</exec_depend>
  <exec_depend>hop_model</exec_depend>
  <exec_depend>hop_msgs</exec_depend>
  <exec_depend>hop_sim</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>python3-jinja2</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-rich</exec_depend>
  <exec_depend>python3-typer</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <!-- Without a rosdep key (docs/install.md): mcap, viser. -->

  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>
  <test_depend>python3-rosbags-pip</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
