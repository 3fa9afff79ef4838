"""Running the search in a worker process, so that the deadline holds whatever that process does."""
