"""Connected pairs: counting them, and the searches for attacks that leave the fewest."""
