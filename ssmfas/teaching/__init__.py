"""What the Lessons, Slime lab and Theory pages compute. Nothing here knows of the screen."""
