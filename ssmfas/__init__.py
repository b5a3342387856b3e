"""SSMFAS: an ant colony and a slime mold that solve the travelling salesman problem together."""
