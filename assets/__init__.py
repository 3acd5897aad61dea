"""Style sheets and JavaScript modules of the page."""
