<launch>
  <arg name="params_file" default="$(find-pkg-share traverse_ros)/config/traverse.yaml"/>
  <arg name="points" default="points" description="The topic of the PointCloud2"/>
  <arg name="scan" default="scan" description="The topic of the LaserScan"/>
  <arg name="use_sim_time" default="false"/>
  <arg name="rviz" default="false"/>

  <node pkg="traverse_ros" exec="traverse_node" name="traverse" output="screen">
    <param from="$(var params_file)"/>
    <param name="use_sim_time" value="$(var use_sim_time)"/>
    <remap from="points" to="$(var points)"/>
    <remap from="scan" to="$(var scan)"/>
  </node>
  <node if="$(var rviz)" pkg="rviz2" exec="rviz2" name="rviz"
        args="-d $(find-pkg-share traverse_ros)/config/traverse.rviz">
    <param name="use_sim_time" value="$(var use_sim_time)"/>
  </node>
</launch>
