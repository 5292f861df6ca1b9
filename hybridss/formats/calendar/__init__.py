"""A timetable as iCalendar files."""
