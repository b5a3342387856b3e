"""The classic slime mold on its own: mazes, cuts and transport networks."""

from ssmfas.ui.lab.page import slime_lab_page

slime_lab_page()
