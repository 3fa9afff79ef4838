"""One module for each ordering that the joint formula can choose."""
