<?xml version="1.0"?>
<package format="3">
  <name>hop_sim</name>
  <version>0.1.0</version>
  <description>The simulated plant, and the emulated motor board and gantry.</description>
  <maintainer email="hopstack@example.invalid">Hopstack developers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hop_driver</exec_depend>
  <exec_depend>hop_model</exec_depend>
  <exec_depend>hop_msgs</exec_depend>
  <exec_depend>python3-numpy</exec_depend>

  <test_depend>python-cobs-pip</test_depend>
  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>
  <test_depend>python3-scipy</test_depend>
  <test_depend>python3-serial</test_depend>
  <test_depend>python3-yaml</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
