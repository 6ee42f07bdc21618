import pytest

import hyperdense as hd


@pytest.fixture
def file(tmp_path):
    """Write text or bytes under a name, exactly as given."""

    def file(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return file


@pytest.fixture
def load(file):
    return lambda name, content, **options: hd.load(file(name, content), **options)
