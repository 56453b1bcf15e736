# The simulator has the traverse node's default topics, frames and joints.
/**:
  ros__parameters:
    start_enabled: true
