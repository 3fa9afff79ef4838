"""The formula DAG and its SMT-LIB text."""
