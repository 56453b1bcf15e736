<launch>
  <arg name="params_file" default="$(find traverse_ros)/ros1/config/traverse.yaml"/>
  <arg name="points" default="points" doc="The topic of the PointCloud2"/>
  <arg name="scan" default="scan" doc="The topic of the LaserScan"/>
  <arg name="rviz" default="false"/>

  <node pkg="traverse_ros" type="traverse_node" name="traverse" output="screen" clear_params="true">
    <rosparam file="$(arg params_file)"/>
    <remap from="points" to="$(arg points)"/>
    <remap from="scan" to="$(arg scan)"/>
  </node>
  <node if="$(arg rviz)" pkg="rviz" type="rviz" name="rviz"
        args="-d $(find traverse_ros)/ros1/config/traverse.rviz"/>
</launch>
