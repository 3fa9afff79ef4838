"""The `.afs` text format."""
