"""From bytes to MARC records. Every reader streams, and a damaged record costs only itself."""
