"""What exists only for speed: compiled loops, threads, random numbers, sorting, factorising.

To learn the method, read `reference.py` and the files beside it.
"""
