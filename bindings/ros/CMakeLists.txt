cmake_minimum_required(VERSION 3.14)
project(traverse_ros)

set(nodes nodes/traverse_node nodes/simulator_node)

if("$ENV{ROS_VERSION}" STREQUAL "2")
  find_package(ament_cmake REQUIRED)
  find_package(ament_cmake_python REQUIRED)
  ament_python_install_package(${PROJECT_NAME})
  install(PROGRAMS ${nodes} DESTINATION lib/${PROJECT_NAME})
  install(DIRECTORY ros2/ DESTINATION share/${PROJECT_NAME})
  ament_package()
else()
  find_package(catkin REQUIRED)
  catkin_package()
  catkin_install_python(PROGRAMS ${nodes} DESTINATION ${CATKIN_PACKAGE_BIN_DESTINATION})
  install(DIRECTORY ros1 DESTINATION ${CATKIN_PACKAGE_SHARE_DESTINATION})
  # catkin_python_setup() would pass options that only Debian's own Python takes.
  install(DIRECTORY ${PROJECT_NAME} DESTINATION ${CATKIN_GLOBAL_PYTHON_DESTINATION}
    PATTERN __pycache__ EXCLUDE)
  set(devel ${CATKIN_DEVEL_PREFIX}/${CATKIN_GLOBAL_PYTHON_DESTINATION})
  file(MAKE_DIRECTORY ${devel})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${PROJECT_NAME} ${devel}/${PROJECT_NAME} SYMBOLIC)
endif()
