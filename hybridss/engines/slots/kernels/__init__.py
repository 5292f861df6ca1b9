"""Numba kernels over clash-free partial timetables, with students as bits.

H1 to H5 hold after every move. An event that has no place waits, at a price.
"""
