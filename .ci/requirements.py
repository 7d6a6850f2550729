"""Prints the dependencies that pyproject.toml declares, with those of one extra: requirements.py EXTRA"""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
print(*project["dependencies"], *project["optional-dependencies"][sys.argv[1]], sep="\n")
