"""Reads tables of numbers as loggers, test machines and spreadsheets really save them.

Example:
    table = read_table(path)
    force = table.choose(Quantity.FORCE, ["force", "load"], choice, option="--force-column")
    newtons = force.in_si(Quantity.FORCE, unit, option="--force-unit")
"""

from hop_analysis.tables.reader import read_table
from hop_analysis.tables.table import Column, Table
from hop_analysis.tables.units import Quantity

__all__ = ["Column", "Quantity", "Table", "read_table"]
