"""What each agent pays."""
