<?xml version="1.0"?>
<package format="3">
  <name>hop_controller</name>
  <version>0.1.0</version>
  <description>The switched-compliance controller and experiments.</description>
  <maintainer email="hopstack@example.invalid">Hopstack developers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hop_model</exec_depend>
  <exec_depend>hop_msgs</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-yaml</exec_depend>

  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
