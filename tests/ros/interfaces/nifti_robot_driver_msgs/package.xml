<?xml version="1.0"?>
<package format="3">
  <name>nifti_robot_driver_msgs</name>
  <version>0.0.0</version>
  <description>Stands in for the messages of Niftibot's driver.</description>
  <maintainer email="maintainers@libtraverse.invalid">The libtraverse maintainers</maintainer>
  <license>As libtraverse</license>
  <buildtool_depend>catkin</buildtool_depend>
  <depend>std_msgs</depend>
</package>
