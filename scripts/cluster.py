#!/usr/bin/env python3
"""Run a campaign's shards as Dask tasks, and merge them.

Each worker needs the scolnik binary, and no shared file system: the config travels with the task
and the shard's checkpoint comes back as its result. Running this again does only what is left.
"""

from __future__ import annotations

import argparse
import ctypes
import hashlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import dask
from distributed import Client, Future, LocalCluster

CHECKPOINT = "campaign.json"
# Holds the hash of the config that the shard was finished with.
DONE = "done"


@dataclass(frozen=True)
class Task:
    binary: str
    config: bytes
    shard: str
    threads: int
    # What an earlier run reached, if the config has since been given a larger count.
    checkpoint: bytes | None


def die_with_the_worker() -> None:
    if sys.platform == "linux":
        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


def run_shard(task: Task) -> bytes:
    """Runs on a worker, and returns the finished checkpoint."""
    with tempfile.TemporaryDirectory(prefix="scolnik-") as scratch:
        config, out = Path(scratch, "config.toml"), Path(scratch, "shard")
        config.write_bytes(task.config)
        out.mkdir()
        if task.checkpoint is not None:
            (out / CHECKPOINT).write_bytes(task.checkpoint)
        flags = ["--shard", task.shard, "--threads", str(task.threads), "--out", str(out)]
        command = [task.binary, "search", str(config), *flags]
        run = subprocess.run(command, capture_output=True, preexec_fn=die_with_the_worker)
        if run.returncode != 0:
            message = run.stderr.decode(errors="replace").strip()
            raise RuntimeError(f"scolnik exited with status {run.returncode}: {message}")
        return (out / CHECKPOINT).read_bytes()


def write_atomically(path: Path, data: bytes) -> None:
    temporary = path.with_name(f".{path.name}.tmp")
    with temporary.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    temporary.replace(path)


def read_if_present(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def check_config(options: argparse.Namespace) -> None:
    """Reports a mistake in the config here, once, and not on every worker."""
    command = [options.scolnik, "search", "--dry-run", "--", str(options.config)]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    if run.returncode != 0:
        raise ValueError(run.stderr.strip().removeprefix("error: "))
    for key in ("time", "until"):
        if key in json.loads(run.stdout):
            raise ValueError(
                f"{options.config}: shards that end by `{key}` cover different ranges, and cannot "
                f"be merged; remove `{key}`, and give a `count`"
            )


def connect(options: argparse.Namespace, stack: ExitStack) -> Client:
    # A local cluster reruns nothing by itself, so that --retries alone decides.
    stack.enter_context(dask.config.set({"distributed.scheduler.allowed-failures": 0}))
    target = options.scheduler or stack.enter_context(
        LocalCluster(
            n_workers=options.workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
        )
    )
    client: Client = stack.enter_context(Client(target, timeout=options.timeout))
    return client


def next_finished(
    client: Client, futures: Collection[Future[bytes]], timeout: int
) -> Future[bytes]:
    """Waits for one of the futures, unless there is no worker for `timeout` seconds."""
    worker_seen = time.monotonic()
    while not (finished := [future for future in futures if future.done()]):
        if client.nthreads():
            worker_seen = time.monotonic()
        elif time.monotonic() - worker_seen > timeout:
            raise TimeoutError(
                f"the scheduler has had no worker for {timeout} s; start one, or raise --timeout. "
                "The finished shards are kept"
            )
        time.sleep(0.1)
    return finished[0]


def run_shards(options: argparse.Namespace, directories: list[Path]) -> bool:
    """Finishes every shard that is not done. Returns whether all are done now."""
    config, total = options.config.read_bytes(), len(directories)
    stamp = hashlib.sha256(config).hexdigest().encode()
    tasks = {
        path: Task(
            options.scolnik,
            config,
            f"{number}/{total}",
            options.threads,
            read_if_present(path / CHECKPOINT),
        )
        for number, path in enumerate(directories, 1)
        if read_if_present(path / DONE) != stamp or not (path / CHECKPOINT).exists()
    }
    done = total - len(tasks)
    print(f"{done} of {total} shards are already done", file=sys.stderr)
    if not tasks:
        return True
    with ExitStack() as stack:
        client = connect(options, stack)
        futures = {client.submit(run_shard, task, pure=False): path for path, task in tasks.items()}
        failures: Counter[Path] = Counter()
        while futures:
            future = next_finished(client, futures, options.timeout)
            path = futures.pop(future)
            try:
                checkpoint = future.result()
            except Exception as error:  # A lost worker too. The other shards still count.
                failures[path] += 1
                tries = f"try {failures[path]} of {options.retries + 1}"
                print(f"shard {tasks[path].shard} failed ({tries}): {error}", file=sys.stderr)
                if failures[path] <= options.retries:
                    futures[client.submit(run_shard, tasks[path], pure=False)] = path
                continue
            path.mkdir(parents=True, exist_ok=True)
            write_atomically(path / CHECKPOINT, checkpoint)
            write_atomically(path / DONE, stamp)
            done += 1
            print(f"shard {tasks[path].shard} is done ({done} of {total})", file=sys.stderr)
    return done == total


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("config", type=Path, help="the campaign's TOML file; it must end by count")
    add("--scheduler", metavar="ADDRESS", help="default: a local cluster on 127.0.0.1")
    add("--out", type=Path, required=True, metavar="DIR", help="the merged campaign")
    add("--shards", type=positive, default=16, help="default: 16")
    add("--threads", type=positive, default=1, help="threads of each shard; default: 1")
    add("--workers", type=positive, default=os.cpu_count(), help="of the local cluster")
    add("--retries", type=int, default=2, help="for a shard that fails or is lost; default: 2")
    add("--timeout", type=positive, default=30, help="seconds without a worker; default: 30")
    add("--scolnik", default="scolnik", metavar="PATH", help="the binary, here and on the workers")
    return parser.parse_args()


def main() -> int:
    options = parse_arguments()
    numbers = range(1, options.shards + 1)
    directories = [options.out / "shards" / f"{i}-of-{options.shards}" for i in numbers]
    try:
        check_config(options)
        if not run_shards(options, directories):
            return 2
        merge = [options.scolnik, "merge", f"--out={options.out}", "--", *map(str, directories)]
        return subprocess.run(merge).returncode
    except (OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. The finished shards are kept.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
