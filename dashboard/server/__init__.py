"""The server behind the page: stores, background jobs and the JSON routes."""
