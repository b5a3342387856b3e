"""The slime lab on screen."""
