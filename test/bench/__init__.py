"""The benchmark, its data sets and generators, and the check of known answers."""
