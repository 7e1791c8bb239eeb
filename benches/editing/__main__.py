"""Times `apib lsp` from an edit to its diagnostics, and watches its memory. For Linux."""

import argparse
import json
import re
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

TIMED_EDITS = 201


class Server:
    """A server with one open blueprint, in the middle of which someone types."""

    def __init__(self, apib: str, blueprint: Path) -> None:
        self.process = subprocess.Popen([apib, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri, self.version = blueprint.resolve().as_uri(), 0
        text = blueprint.read_text(encoding="utf-8", errors="replace")
        self.line = text.count("\n") // 2
        self.send("initialize", {"capabilities": {}}, id=1)
        self.receive()
        item = {"uri": self.uri, "languageId": "apiblueprint", "version": self.version, "text": text}
        self.send("textDocument/didOpen", {"textDocument": item})
        self.await_diagnostics()

    def send(self, method: str, params: object, **more: int) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Any:
        assert self.process.stdout
        header = self.process.stdout.readline()
        if not header:
            raise SystemExit("The server has ended.")
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(int(header.split(b":")[1])))

    def await_diagnostics(self) -> None:
        while self.receive().get("params", {}).get("version") != self.version:
            pass

    def edit(self) -> float:
        """Adds a line or takes it out again, which moves every later diagnostic. Gives the seconds until they come."""
        self.version += 1
        is_adding = self.version % 2 == 1
        start, end = ({"line": line, "character": 0} for line in (self.line, self.line + (not is_adding)))
        change = {"range": {"start": start, "end": end}, "text": f"word {self.version}\n" if is_adding else ""}
        params = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]}
        started = time.perf_counter()
        self.send("textDocument/didChange", params)
        self.await_diagnostics()
        return time.perf_counter() - started

    def resident_mebibytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1024


def time_check(apib: str, blueprint: Path) -> float:
    """The short format is the quickest."""
    started = time.perf_counter()
    status = subprocess.call([apib, "check", "--format", "short", blueprint], stdout=subprocess.DEVNULL)
    if status not in (0, 1):
        raise SystemExit(f"apib check has ended with status {status}.")
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 benches/editing", description=__doc__)
    parser.add_argument("apib", help="a release build")
    parser.add_argument("blueprint", type=Path)
    parser.add_argument("--edits", type=int, default=10_000, help="for the figures of memory")
    args = parser.parse_args()

    server = Server(args.apib, args.blueprint)
    try:
        pairs = [(server.edit(), time_check(args.apib, args.blueprint)) for _ in range(TIMED_EDITS)]
        edit, check = (statistics.median(times) * 1000 for times in zip(*pairs, strict=True))
        print(f"From an edit to its diagnostics: {edit:.1f} ms")
        print(f"apib check as a process: {check:.1f} ms")
        print(f"Ratio: {edit / check:.2f}", flush=True)
        for count in (args.edits // 10, args.edits):
            while server.version < count:
                server.edit()
            print(f"Memory after {server.version:,} edits: {server.resident_mebibytes():.1f} MiB", flush=True)
    finally:
        server.process.kill()


if __name__ == "__main__":
    main()
