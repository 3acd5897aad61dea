"""Choosing links to add or nodes to protect, and judging the choice by attacking again."""
