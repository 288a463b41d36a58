<?xml version="1.0"?>
<package format="3">
  <name>hop_analysis</name>
  <version>0.1.0</version>
  <description>The ground estimator, and the offline analysis of bags, tables and the energy map.</description>
  <maintainer email="hopstack@example.invalid">Hopstack developers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>hop_model</exec_depend>
  <exec_depend>hop_msgs</exec_depend>
  <exec_depend>python3-jinja2</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-rosbags-pip</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <!-- Without a rosdep key (docs/install.md): lz4, mcap, zstandard. -->

  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
