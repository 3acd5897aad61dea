"""Readers for the files and objects of graph libraries and editors."""
