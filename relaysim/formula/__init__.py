"""The one expression language: formulas, conditions and reactions."""
