"""Numba kernels over partial timetables in which every hard rule holds.

Each event has a list of times and a list of rooms. An event that has no place waits, at a price.
"""
