"""The three ways to search a size for a counterexample or a witness."""
