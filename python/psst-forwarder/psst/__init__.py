"""Stands in for psst, so that TESP runs on eca unchanged."""
