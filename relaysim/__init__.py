"""Answers a Modbus master as real field devices do."""

__version__ = "0.1.0"
