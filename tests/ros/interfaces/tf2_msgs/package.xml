<?xml version="1.0"?>
<package format="3">
  <name>tf2_msgs</name>
  <version>0.0.0</version>
  <description>TFMessage for the tests, since ROS 2's wheels lack it.</description>
  <maintainer email="maintainers@libtraverse.invalid">The libtraverse maintainers</maintainer>
  <license>As libtraverse</license>
  <buildtool_depend>ament_cmake</buildtool_depend>
  <depend>geometry_msgs</depend>
  <member_of_group>rosidl_interface_packages</member_of_group>
  <export><build_type>ament_cmake</build_type></export>
</package>
