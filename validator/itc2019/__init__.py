"""Reads the problems and solutions of the 2019 International Timetabling Competition."""
