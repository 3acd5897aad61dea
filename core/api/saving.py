"""Saving and reopening results from Python."""

import os
from collections.abc import Iterable

from ..errors import WeaklinkError
from ..graphs.network import Network
from ..runs.result import Result
from ..saved.analysis import Analysis, analysis_bytes, read_analysis
from ..saved.files import write_atomically
from .load import read_file


def save_results(path: str | os.PathLike[str], results: Iterable[Result]) -> None:
    """Save results as an analysis, which `open_results` and the dashboard can open.

    Parameters
    ----------
    path : path
        The file to write. Its usual ending is ".weaklink".
    results : iterable of Result
        Runs on one network, each with a different strategy.

    Raises
    ------
    WeaklinkError
        If a strategy comes twice, or the runs differ in their network, in what fails or in the measure.
    """
    write_atomically(path, analysis_bytes(analysis_of(results)))


def analysis_of(results: Iterable[Result]) -> Analysis:
    listed = list(results)
    by_strategy = {result.strategy: result for result in listed}
    networks = {_content(result.network) for result in listed}
    if len(networks) != 1 or len(by_strategy) < len(listed):
        raise WeaklinkError("An analysis holds one network and one run for each strategy.")
    if len({result.model.scenario for result in listed}) > 1:
        raise WeaklinkError("The runs of an analysis must agree on what fails and what counts.")
    return Analysis(listed[0].network, by_strategy)


def _content(network: Network) -> tuple[object, ...]:
    links = network.links
    return network.ids, links.ends.tobytes(), None if links.one_way is None else links.one_way.tobytes()


def open_results(path: str | os.PathLike[str]) -> dict[str, Result]:
    """Read the results in a saved analysis, without running them again.

    Parameters
    ----------
    path : path
        A file from `save_results`, the command line or the dashboard.

    Returns
    -------
    dict of str to Result
        The runs by name, which is usually the strategy's.

    Raises
    ------
    LoadError
        If the file is missing, is damaged, or is not an analysis.
    """
    return read_analysis(read_file(path)).results
