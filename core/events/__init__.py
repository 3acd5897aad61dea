"""What one event loses: the failure of a single node or link, or of a whole set of them at once."""
