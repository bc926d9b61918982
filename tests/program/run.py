#!/usr/bin/env python3
"""Installs the build under a scratch prefix and runs tests/program/test_*.py against it.

Usage: run.py [PATTERN]...    where a PATTERN narrows the tests, as in `run.py test_list`.
ERGOSAW_BUILD names the build folder (default: build).
"""
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
SLOW_SECONDS = 3
TESTS = []


def flatten(suite):
    for each in suite:
        yield from flatten(each) if isinstance(each, unittest.TestSuite) else [each]


def processor_seconds():
    """Of this process and its children; other tests beside it do not count."""
    return sum(os.times()[:4])


def run_one(index):
    result, began = unittest.TestResult(), processor_seconds()
    unittest.TestSuite([TESTS[index]]).run(result)
    seconds = processor_seconds() - began
    report = "".join(f"FAIL: {test}\n{trace}\n" for test, trace in result.failures + result.errors)
    if seconds > SLOW_SECONDS:
        report += f"{seconds:.0f} s: {TESTS[index].id()}\n"
    return ("failed" if not result.wasSuccessful() else "skipped" if result.skipped else "passed",
            report)


def main():
    build = Path(os.environ.get("ERGOSAW_BUILD", HERE.parent.parent / "build")).resolve()
    counts = Counter()
    # A job in the background inherits an ignored SIGINT, which the program would go on ignoring.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="ergosaw-prefix-") as prefix:
        plain = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
        installed = subprocess.run(["make", "-C", build, "install", f"prefix={prefix}", "DESTDIR="],
                                   capture_output=True, text=True, env=plain)
        if installed.returncode:
            sys.exit(installed.stdout + installed.stderr)
        os.environ.update(ERGOSAW_BUILD=str(build), ERGOSAW_PREFIX=prefix)
        loader = unittest.TestLoader()
        loader.testNamePatterns = [f"*{word}*" for word in sys.argv[1:]] or None
        TESTS.extend(flatten(loader.discover(str(HERE))))
        with ProcessPoolExecutor(min(4, len(os.sched_getaffinity(0))),
                                 multiprocessing.get_context("fork")) as pool:
            for outcome, report in pool.map(run_one, range(len(TESTS))):
                counts[outcome] += 1
                print(report, end="", flush=True)
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"program: {counts['passed']} passed, {counts['failed']} failed{skipped}")
    return 1 if counts["failed"] or not counts["passed"] else 0


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.exit(main())
