<?xml version="1.0"?>
<package format="3">
  <name>hop_model</name>
  <version>0.1.0</version>
  <description>What a hop is: the rig, the switching law and the energy map. No ROS.</description>
  <maintainer email="hopstack@example.invalid">Hopstack developers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>python3-numba</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <!-- Without a rosdep key (docs/install.md): llvmlite. -->

  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>
  <test_depend>python3-scipy</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
