"""The paper's convergence statements, each drawn over a run of the solver."""

from ssmfas.ui.theory.page import theory_page

theory_page()
