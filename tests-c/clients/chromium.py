"""Show webgl.html in headless Chromium, which is let reach nothing but this script's own server."""

import argparse
import base64
import contextlib
import json
import os
import queue
import re
import signal
import subprocess
import sys
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

PAGE = Path(__file__).with_name("webgl.html")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
UNLIMITED = ["--disable-frame-rate-limit", "--disable-gpu-vsync"]
TIME_LIMIT_SECONDS = 120
REPORTS: queue.Queue[dict[str, Any]] = queue.Queue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(PAGE.read_bytes())

    def do_POST(self) -> None:
        REPORTS.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(204)
        self.end_headers()

    def log_message(self, *_: object) -> None:
        pass


def peak_kib(group: int) -> int:
    """The most memory that the browser's process for graphics has held."""
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if os.getpgid(int(process.name)) == group and b"--type=gpu-process" in (process / "cmdline").read_bytes():
                return int(re.findall(r"VmHWM:\s*(\d+)", (process / "status").read_text())[0])
    return 0


def visit(url: str, back_end: str, size: str) -> dict[str, Any]:
    gpu = ["--enable-unsafe-swiftshader"] if back_end == "swiftshader" else ["--enable-gpu", "--ignore-gpu-blocklist"]
    # Chromium refuses to start as root with its sandbox on.
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = [f"--use-angle={back_end}", f"--user-data-dir={profile}", f"--window-size={size.replace('x', ',')}"]
        command = ["chromium", "--headless", *OFFLINE, *UNLIMITED, *gpu, *as_root, *options, url]
        with subprocess.Popen(command, start_new_session=True) as browser:
            try:
                return REPORTS.get(timeout=TIME_LIMIT_SECONDS) | {"peak": peak_kib(browser.pid)}
            finally:
                os.killpg(browser.pid, signal.SIGKILL)


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("back_end", help="what --use-angle takes")
    cli.add_argument("--pictures", type=Path, help="gets a picture and the list of extensions of each WebGL version")
    cli.add_argument("--seconds", type=float, default=0, help="count the frames of WebGL 2 for this long")
    cli.add_argument("--size", default="640x480")
    args = cli.parse_args()
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    width, height = args.size.split("x")
    for version in (2,) if args.seconds else (1, 2):
        query = f"version={version}&width={width}&height={height}&seconds={args.seconds}"
        report = visit(f"http://127.0.0.1:{server.server_port}/?{query}", args.back_end, args.size)
        if "error" in report:
            sys.exit(report["error"])
        # ANGLE puts the driver's vendor before its renderer.
        print("GL_RENDERER:", report["renderer"].split(", ", 1)[-1])
        print("Frames per second:", report["rate"])
        print("Peak KiB:", report["peak"])
        if args.pictures:
            (args.pictures / f"webgl{version}.png").write_bytes(base64.b64decode(report["picture"].split(",")[1]))
            (args.pictures / f"webgl{version}.txt").write_text("\n".join(report["extensions"]))


if __name__ == "__main__":
    main()
