"""Running one tool on one problem, under limits, here or on a cluster."""
