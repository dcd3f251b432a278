"""Print the oldest release series of each dependency that pyproject.toml allows, for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["dask"]:
    floor = re.match(r"([\w.-]+)>=([\d.]+)", requirement)
    if floor is None:
        raise SystemExit(f"{requirement} has no floor")
    name, version = floor.groups()
    print(f"{name}=={version if '.' in version else version + '.0'}.*")
