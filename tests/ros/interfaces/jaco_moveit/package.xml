<?xml version="1.0"?>
<package format="3">
  <name>jaco_moveit</name>
  <version>0.0.0</version>
  <description>Stands in for the package with the thesis's JabDEM service.</description>
  <maintainer email="maintainers@libtraverse.invalid">The libtraverse maintainers</maintainer>
  <license>As libtraverse</license>
  <buildtool_depend>catkin</buildtool_depend>
</package>
