import pytest

from psverify.formats import load


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def read(content, name="in.txt", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load(folder / name, **options)

    return read
