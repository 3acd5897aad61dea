"""Everything that faces a person: the page, the report and the command line. All of it is internal."""
