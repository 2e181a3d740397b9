"""Measures the `spanwright` program, and holds it against general solvers."""
