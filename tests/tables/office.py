"""A campus of two events, in which a test replaces the tables that it is about."""

import warnings

import pytest

from hybridss import InputError, read
from hybridss.errors import InputWarning

SMALL = {
    "events": "event,course,lecturers\nArt-1,ART,Quill\nLaw-1,LAW,Reed\n",
    "rooms": "room,capacity\nHall,50\nHut,20\n",
    "enrolments": "student,course\nAnn,ART\nAnn,LAW\nBo,LAW\n",
}


class Office:
    def __init__(self, folder):
        self.folder = folder
        self.notices, self.warnings = [], []
        self.put(**SMALL)

    def put(self, **tables):
        """None takes a table away."""
        for name, content in tables.items():
            file = self.folder / f"{name}.csv"
            if content is None:
                file.unlink()
            else:
                file.write_bytes(content.encode() if isinstance(content, str) else content)

    def read(self, options=None, **tables):
        self.put(**tables)
        with warnings.catch_warnings(record=True, action="always") as caught:
            instance = read(self.folder, **options or {})
        self.warnings = [str(each.message) for each in caught if each.category is InputWarning]
        self.notices = [str(each.message) for each in caught if each.category is not InputWarning]
        return instance

    def refuses(self, pattern, options=None, **tables):
        with pytest.raises(InputError, match=pattern):
            self.read(options, **tables)

    def noticed(self, text):
        return sum(text in notice for notice in self.notices) == 1

    def warned(self, text):
        return sum(text in warning for warning in self.warnings) == 1
