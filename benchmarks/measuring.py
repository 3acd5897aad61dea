"""Timing and printing."""

import time

from tabulate import tabulate


def timed(function, *arguments, **options):
    """The function's answer, and the seconds that it took."""
    began = time.perf_counter()
    answer = function(*arguments, **options)
    return answer, time.perf_counter() - began


def print_table(headers, rows):
    print(tabulate(rows, headers, tablefmt="github", disable_numparse=True), end="\n\n", flush=True)
