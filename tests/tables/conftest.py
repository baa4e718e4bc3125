"""Save some text or bytes, and read them as a table."""

import pytest

import gewalras as gw


@pytest.fixture
def read(tmp_path):
    def read(data, name=None, **options):
        data = data.encode() if isinstance(data, str) else data
        path = tmp_path / (name or ("farm.xlsx" if data.startswith(b"PK") else "farm.csv"))
        path.write_bytes(data)
        return gw.read_economy(path, **options)

    return read


@pytest.fixture
def refusal(read):
    """The message with which a file is refused, which must be one line and name the file."""

    def refusal(data, name=None, **options):
        with pytest.raises(gw.InputError) as caught:
            read(data, name, **options)
        message = str(caught.value)
        assert "farm." in message
        assert "\n" not in message
        return message

    return refusal
