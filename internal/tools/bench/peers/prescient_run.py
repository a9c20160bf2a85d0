"""Runs Prescient on a file of options, one to a line."""

import sys
from pathlib import Path

from prescient.simulator.prescient import main

main(Path(sys.argv[1]).read_text().splitlines())
