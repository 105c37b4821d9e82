"""Runs piglit's programs on a directory of GL libraries."""

import os
import queue
import re
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from catalog import PIGLIT, Test

VERDICT = re.compile(r'^PIGLIT: \{"result": "(\w+)"', re.MULTILINE)
TIME_LIMIT_SECONDS = 120


@dataclass(frozen=True)
class Result:
    test: Test
    status: str
    output: str


@contextmanager
def x_server() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


def require_tilegl(env: dict[str, str]) -> None:
    """The loader falls back on the system's GL without a word, and that must not be scored."""
    for platform in ("surfaceless_egl", "glx"):
        command = ["wflinfo", "--platform", platform, "--api", "gl"]
        info = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
        if "renderer string: tilegl" not in info.stdout:
            sys.exit(f"The renderer on {platform} is not tilegl:\n{info.stdout}{info.stderr}")


def run_test(test: Test, env: dict[str, str]) -> Result:
    with subprocess.Popen(
        test.command,
        cwd=PIGLIT,
        env={**env, "PIGLIT_PLATFORM": "mixed_glx_egl" if test.needs_window else "surfaceless_egl"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as child:
        try:
            output = child.communicate(timeout=TIME_LIMIT_SECONDS)[0]
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
            return Result(test, "timeout", child.communicate()[0])
    if child.returncode < 0:
        return Result(test, "crash", output)
    verdicts = VERDICT.findall(output) or ["fail"]
    return Result(test, "fail" if child.returncode and verdicts[-1] == "pass" else verdicts[-1], output)


def run_tests(tests: Iterable[Test], library: Path, jobs: int) -> Iterator[Result]:
    env = {**os.environ, "LD_LIBRARY_PATH": str(library.resolve()), "PIGLIT_SOURCE_DIR": str(PIGLIT)}
    idle: queue.Queue[str] = queue.Queue()

    def run_on_idle_display(test: Test) -> Result:
        display = idle.get()
        try:
            return run_test(test, {**env, "DISPLAY": display})
        finally:
            idle.put(display)

    with ExitStack() as stack:
        # A server for each job, so that no test's window covers another's.
        displays = [stack.enter_context(x_server()) for _ in range(jobs)]
        require_tilegl({**env, "DISPLAY": displays[0]})
        for display in displays:
            idle.put(display)
        pool = ThreadPoolExecutor(jobs)
        stack.callback(pool.shutdown, cancel_futures=True)
        yield from pool.map(run_on_idle_display, tests)
