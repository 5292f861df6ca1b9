import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared_data():
    """The folder of benchmark sets, which the project does not redistribute."""
    folder = os.environ.get("HYBRIDSS_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("HYBRIDSS_DATA does not name a folder of benchmark instances")
    return Path(folder)


@pytest.fixture(scope="session")
def itc2019_data(shared_data):
    """The folder of ITC 2019's instances, with other solvers' timetables in `timetables`."""
    folder = shared_data.parent / "itc2019"
    if not (folder / "timetables" / "expected.csv").is_file():
        pytest.skip("there is no itc2019 folder beside HYBRIDSS_DATA")
    return folder
