"""The search for a proof: routes, their share of the time, and the queries that they ask."""
