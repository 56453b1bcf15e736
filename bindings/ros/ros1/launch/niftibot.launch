<!-- Runs beside Niftibot's driver, in place of the thesis's AT_MATLAB_JACO node. -->
<launch>
  <arg name="params_file" default="$(find traverse_ros)/ros1/config/traverse.yaml"/>
  <arg name="points" default="points" doc="The topic of the PointCloud2"/>
  <arg name="scan" default="scan" doc="The topic of the LaserScan"/>
  <arg name="arm" default="none" doc="jab_dem to touch through /JACO_touch_DEM"/>
  <arg name="rviz" default="false"/>

  <include file="$(dirname)/traverse.launch" pass_all_args="true"/>
  <param name="traverse/base" value="niftibot"/>
  <param name="traverse/arm" value="$(arg arm)"/>
</launch>
