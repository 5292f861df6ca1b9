"""Changing a published timetable as little as possible."""
