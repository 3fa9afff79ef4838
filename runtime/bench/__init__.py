"""Running provers on sets of problems, and comparing the results."""
