"""Running work in other processes, where it can be stopped."""
