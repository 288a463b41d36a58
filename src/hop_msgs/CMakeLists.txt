cmake_minimum_required(VERSION 3.20)
project(hop_msgs)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(action_msgs REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB messages CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" msg/*.msg)
file(GLOB calls CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" srv/*.srv action/*.action)
rosidl_generate_interfaces(${PROJECT_NAME} ${messages} ${calls}
  DEPENDENCIES action_msgs builtin_interfaces std_msgs)

# Each generated C++ file is small and includes the same large headers: compile them together.
# For introspection_cpp, a message must then be listed before any that contains it.
foreach(support c cpp fastrtps_c fastrtps_cpp introspection_c introspection_cpp)
  set(target ${PROJECT_NAME}__rosidl_typesupport_${support})
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(${target} PRIVATE -Wno-redundant-decls)
  endif()
endforeach()

ament_python_install_package(hop_msgs_py)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
