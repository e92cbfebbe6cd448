"""Model schedules: curves of a rate by age, their measures, and how they are fitted."""
