"""XTC, the XML format of the Termination Competition, and the dialect that Lambdapi writes."""
