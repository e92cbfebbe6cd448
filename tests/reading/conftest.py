import warnings

import pytest

from mstate.reading import ReadWarning, read


@pytest.fixture
def read_text():
    """Read a file's text or bytes. Its notes are left in `attrs`, and any other warning fails."""

    def run(content, **options):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.simplefilter("ignore", ReadWarning)
            return read(content.encode() if isinstance(content, str) else content, **options)

    return run
