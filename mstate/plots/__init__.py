"""Pictures of results. Imported only when something is drawn, because pyplot is slow to load."""
