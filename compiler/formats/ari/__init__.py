"""ARI, the S-expression format of the Termination Competition."""
