"""The Lessons page."""

from ssmfas.ui.lessons.page import lessons_page

__all__ = ["lessons_page"]
