"""What reports say: one rendering for each technique, into the neutral blocks of `document`."""
