import pytest

from revax.data import read_data


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Save text or bytes as a file, and read it."""
    folder = tmp_path_factory.mktemp("files")

    def save_and_read(content, name="counts.csv", **flags):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_data(folder / name, **flags)

    return save_and_read
