"""What holds for every stored solution of version 2."""

import pytest

from partsym_opt import InputError, Solution, verify


def assert_opens_whole(path, tmp_path):
    assert verify(path)
    assert Solution.load(path).to_json() == path.read_text()
    (tmp_path / "s.json").write_text(path.read_text().replace("solution/2", "solution/1"))
    with pytest.raises(InputError, match="only partsym-solution/2"):
        verify(tmp_path / "s.json")
