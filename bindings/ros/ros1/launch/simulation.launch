<!-- A simulated robot crosses a course. -->
<launch>
  <arg name="course" default="pallet"/>
  <arg name="seed" default="0"/>
  <arg name="drive" default="true" doc="false to steer on cmd_vel_in yourself"/>
  <arg name="real_time_factor" default="1.0"/>
  <arg name="rviz" default="true"/>

  <param name="/use_sim_time" value="true"/>
  <node pkg="traverse_ros" type="simulator_node" name="simulator" output="screen" required="true">
    <param name="course" value="$(arg course)"/>
    <param name="seed" value="$(arg seed)"/>
    <param name="drive" value="$(arg drive)"/>
    <param name="real_time_factor" value="$(arg real_time_factor)"/>
  </node>
  <include file="$(dirname)/traverse.launch">
    <arg name="rviz" value="$(arg rviz)"/>
  </include>
  <param name="traverse/start_enabled" value="true"/>
</launch>
