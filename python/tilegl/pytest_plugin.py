"""`pytest --tilegl`."""

from typing import List

import pytest

import tilegl


def pytest_addoption(parser: "pytest.Parser") -> None:
    parser.addoption("--tilegl", action="store_true", help="draw with tilegl, the software OpenGL")


def pytest_load_initial_conftests(early_config: "pytest.Config") -> None:
    """A conftest.py may import a client, so this comes before any is read."""
    if early_config.known_args_namespace.tilegl:
        try:
            tilegl.enable()
        except tilegl.TooLateError as error:
            raise pytest.UsageError(str(error)) from error


def pytest_report_header(config: "pytest.Config") -> List[str]:
    if not config.getoption("tilegl"):
        return []
    rows = {label: value.strip() for label, _, value in (line.partition(":") for line in tilegl.info().splitlines())}
    return ["OpenGL renderer: tilegl {Version} ({Back end}, {Threads} threads)".format_map(rows)]
