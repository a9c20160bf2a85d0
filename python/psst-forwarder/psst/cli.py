"""The part of psst that TESP uses."""

from eca.psst import SOLVER, build_model, read_model, read_unit_commitment

__all__ = ["SOLVER", "build_model", "read_model", "read_unit_commitment"]
