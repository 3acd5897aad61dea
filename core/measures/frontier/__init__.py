"""The worst loss for each number of failures, with a proven bound. Supply and flow both search this way."""
