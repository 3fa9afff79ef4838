"""Pictures of a dependency graph, made without any outside program."""
