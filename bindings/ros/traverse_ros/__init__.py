"""The ROS nodes of libtraverse. Their topics and parameters are public; these modules are not."""
