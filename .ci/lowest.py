"""Print a pin of the lowest version of each dependency that pyproject.toml allows.

The arguments name extras whose dependencies are wanted as well.
"""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
extras = (each for name in sys.argv[1:] for each in project["optional-dependencies"][name])
for requirement in (*project["dependencies"], *extras):
    if not (found := re.fullmatch(r"([\w.-]+)>=([\d.]+)(,.*)?", requirement)):
        sys.exit(f"{requirement} states no lowest version")
    print(f"{found[1]}=={found[2]}")
