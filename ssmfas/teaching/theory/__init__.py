"""The paper's convergence statements, each held against runs of the real solver."""
