"""Guided lessons: predict, try, explain."""

from ssmfas.ui.lessons import lessons_page

lessons_page()
