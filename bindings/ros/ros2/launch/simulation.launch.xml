<!-- A simulated robot crosses a course. -->
<launch>
  <arg name="course" default="pallet"/>
  <arg name="seed" default="0"/>
  <arg name="drive" default="true" description="false to steer on cmd_vel_in yourself"/>
  <arg name="real_time_factor" default="1.0"/>
  <arg name="rviz" default="true"/>

  <node pkg="traverse_ros" exec="simulator_node" name="simulator" output="screen">
    <param name="course" value="$(var course)"/>
    <param name="seed" value="$(var seed)"/>
    <param name="drive" value="$(var drive)"/>
    <param name="real_time_factor" value="$(var real_time_factor)"/>
  </node>
  <include file="$(find-pkg-share traverse_ros)/launch/traverse.launch.xml">
    <arg name="params_file" value="$(find-pkg-share traverse_ros)/config/simulation.yaml"/>
    <arg name="use_sim_time" value="true"/>
    <arg name="rviz" value="$(var rviz)"/>
  </include>
</launch>
