"""Many runs instead of one: parameter effects, and the paper's studies."""

from ssmfas.ui.experiments.page import experiments_page

experiments_page()
