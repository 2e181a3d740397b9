"""One module a general solver. Each is imported only in a process of its own.

`solve(program, seconds)` runs on one thread with no gap allowed, and otherwise with the solver's
defaults. It returns the optimum, or None if it has no proof, and the time of the solve call alone.
"""
