"""Terms, file formats and the analysis of rewrite systems. Nothing here knows of SMT."""
