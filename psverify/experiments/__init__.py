"""How often misreporting pays, on random profiles."""
