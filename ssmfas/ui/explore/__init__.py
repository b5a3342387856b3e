"""The Explore page: a run of the solver on the stage, which lessons show too."""
