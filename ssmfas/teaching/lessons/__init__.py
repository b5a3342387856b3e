"""Lessons are text files: finding, reading and checking them. docs/teaching.md has the format."""

from ssmfas.teaching.lessons.lesson import Lesson, Prediction, Step, parse_lesson
from ssmfas.teaching.lessons.setup import Setup
from ssmfas.teaching.lessons.shelf import Shelf, read_shelf

__all__ = ["Lesson", "Prediction", "Setup", "Shelf", "Step", "parse_lesson", "read_shelf"]
