"""Many runs instead of one: designs, the engine that runs them, and their statistics."""
