"""The term library: types, terms, substitution, rewriting, systems and their printed form."""
