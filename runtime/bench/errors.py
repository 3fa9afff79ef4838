"""The error for anything that the user of `afsc bench` can put right."""


class BenchError(ValueError):
    """Unusable options, problems or saved results. The message is shown as it is."""
