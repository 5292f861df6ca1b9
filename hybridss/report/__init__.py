"""A timetable's page."""
