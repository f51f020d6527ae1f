"""The one kinematics layer: markers and joint angles, limbs, torques, and the moving figure."""
