"""Map files. Each is turned into layers of GeoJSON features, and the chosen ones are then read as GeoJSON is."""
