"""Models with lazy constraints in Python, for `spanwright.milp` and for PySCIPOpt."""
