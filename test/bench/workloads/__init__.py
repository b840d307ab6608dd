"""One module for each group of workloads. All that are here are found and run."""
