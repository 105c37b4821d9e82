"""Replay a trace that was made with TILEGL_THREADS=1 on simulated cores, and print how many times faster it would be.

Every piece takes as long as it did on one thread, so memory bandwidth and shared caches are ignored.
"""

import argparse
import bisect
import heapq
import json
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

CORES = [2, 8, 16, 64]
# In microseconds, as all times are: from offering work until a thread that waits awake has started on it.
HANDOVER = 3.0
JOBS = ("Job", "AwaitedJob")


@dataclass
class Span:
    name: str
    kind: str
    start: float
    end: float
    number: int
    after: list[int]
    inner: list["Span"] = field(default_factory=list)


@dataclass
class Task:
    time: float
    # The program's own tasks come first, since they have a thread to themselves.
    rank: int
    delay: float
    unmet: int
    later: list["Task"] = field(default_factory=list)


def read(path: Path, last: float | None = None) -> list[Span]:
    """The outermost spans of the busiest thread, from the first wait in its `last` microseconds."""
    events = [json.loads(line.rstrip(",")) for line in path.read_text().splitlines() if line.startswith('{"ph":"X"')]
    thread = Counter(event["tid"] for event in events).most_common(1)[0][0]
    spans = [
        Span(it["name"], it["cat"], it["ts"], it["ts"] + it["dur"], it["args"]["number"], it["args"]["after"])
        for it in events
        if it["tid"] == thread
    ]
    # A span is written when it ends, after those inside it.
    outer: list[Span] = []
    for span in spans:
        while outer and outer[-1].start >= span.start and span.name != "tracing":
            span.inner.append(outer.pop())
        span.inner.reverse()
        outer.append(span)
    if last is None:
        return outer
    first = next(at for at, span in enumerate(outer) if span.kind == "Wait" and span.start >= outer[-1].end - last)
    return outer[first:]


class Graph:
    """What waits for what."""

    def __init__(self, spans: list[Span]) -> None:
        self.tasks: list[Task] = []
        self.serial_time: defaultdict[str, float] = defaultdict(float)
        self.job_ends: dict[int, Task] = {}
        self.recordings = sorted(self.recording_times(spans))
        self.recorded: dict[float, Task] = {}
        self.clock, self.program = spans[0].start, self.add(0, [])
        for span in spans:
            self.record_until(span.start)
            self.follow(span)
            self.clock = max(self.clock, span.end)

    def recording_times(self, spans: list[Span]) -> set[float]:
        own = {span.number / 1000 for span in spans if span.kind == "Piece" and span.number}
        return own.union(*(self.recording_times(span.inner) for span in spans))

    def add(self, time: float, earlier: list[Task], serial: str = "", delay: float = 0) -> Task:
        task = Task(max(time, 0), 0 if serial == "program" else len(self.tasks) + 1, delay, len(earlier))
        self.tasks.append(task)
        self.serial_time[serial] += task.time
        for other in earlier:
            other.later.append(task)
        return task

    def record_until(self, end: float) -> None:
        """The program's own time, cut wherever it hands over geometry that a worker may start on."""
        cuts = self.recordings[bisect.bisect(self.recordings, self.clock) : bisect.bisect(self.recordings, end)]
        for time in [*cuts, end]:
            self.program = self.recorded[time] = self.add(time - self.clock, [self.program], "program")
            self.clock = max(self.clock, time)

    def follow(self, span: Span) -> None:
        if span.kind in JOBS:
            earlier = [self.job_ends[serial] for serial in span.after if serial in self.job_ends]
            end = self.job_ends[span.number] = self.parts(span, self.add(0, [self.program, *earlier]))
            if span.kind == "AwaitedJob":
                self.program = end
        elif span.kind == "Wait":
            self.program = self.add(0, [self.program, *filter(None, [self.job_ends.get(span.number)])])
        elif span.name != "tracing":
            self.program = self.parts(span, self.program)

    def parts(self, span: Span, last: Task, may_start_early: bool = True) -> Task:
        """Returns the task that ends the span."""
        pieces = [inner for inner in span.inner if inner.kind == "Piece"]
        rest = span.end - span.start - sum(inner.end - inner.start for inner in span.inner)
        if span.kind == "Sharing":
            # Between pieces, a thread only fetches the next one.
            share = rest / len(pieces) if pieces else 0
            steps = sum(it.end - it.start for it in span.inner if it.kind != "Piece" and it.name != "tracing")
            tasks = [self.add(steps if pieces else steps + rest, [last], "small jobs")]
            for piece in pieces:
                earliest = self.recorded.get(piece.number / 1000) if may_start_early else None
                tracing = sum(it.end - it.start for it in piece.inner if it.name == "tracing")
                time = piece.end - piece.start - tracing + share
                tasks.append(self.add(time, [earliest or last], delay=HANDOVER * (len(pieces) > 1)))
            return self.add(0, tasks)
        last = self.add(rest, [last], span.name)
        # Only a job's first round has room in the budget before the job begins.
        for index, inner in enumerate(inner for inner in span.inner if inner.name != "tracing"):
            last = self.parts(inner, last, index == 0)
        return last

    def run(self, cores: int) -> float:
        """Any free core takes the earliest task that is ready."""
        unmet = {id(task): task.unmet for task in self.tasks}
        ready: list[tuple[int, int, Task]] = []
        events: list[tuple[float, int, bool, Task]] = [(0, 0, False, self.tasks[0])]
        clock = 0.0
        while events:
            clock, _, has_ended, task = heapq.heappop(events)
            if has_ended:
                cores += 1
                for later in task.later:
                    unmet[id(later)] -= 1
                    if unmet[id(later)] == 0:
                        heapq.heappush(events, (clock + later.delay, id(later), False, later))
            else:
                heapq.heappush(ready, (task.rank, id(task), task))
            while cores > 0 and ready and not (events and events[0][0] == clock):
                _, number, task = heapq.heappop(ready)
                heapq.heappush(events, (clock + task.time, number, True, task))
                cores -= 1
        return clock

    def work(self) -> float:
        return sum(task.time for task in self.tasks)

    def gains(self) -> list[float]:
        return [self.work() / self.run(cores) for cores in CORES]

    def serial_parts(self) -> str:
        parts = [(name, time / self.work()) for name, time in self.serial_time.items() if name]
        return ", ".join(f"{name} {share:.1%}" for name, share in parts if share >= 0.005)


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("trace", type=Path)
    cli.add_argument("--last", type=float, metavar="SECONDS", help="leave out what came before, such as loading")
    args = cli.parse_args()
    graph = Graph(read(args.trace, args.last and 1e6 * args.last))
    for cores, gain in zip(CORES, graph.gains(), strict=True):
        print(f"{cores:2} cores: {gain:.1f}")
    print(f"On one thread only: {graph.serial_parts()}")


if __name__ == "__main__":
    main()
