"""The sandbox's side of run/warm.py: an interpreter that has started up, and forks once for each run.

It serves from inside sitecustomize. Each child returns from there, so Python itself goes on to run the program, just as
it would have. The grader never imports this file.
"""

import gc
import os
import select
import sys


def serve() -> int:
    """Returns only in a child, with the arguments and streams of one run in place. The result is the run's seed."""
    requests, replies = os.dup(0), os.dup(1)
    gc.freeze()  # or else each child's last collection would touch, and so copy, every page
    os.write(replies, b"ready\n")
    while request := os.read(requests, select.PIPE_BUF):
        seed, most, typed, *arguments = request.split(b"\0")
        (stdin, feed), (out, stdout), (err, stderr) = os.pipe(), os.pipe(), os.pipe()
        os.write(feed, typed)
        os.close(feed)
        child = os.fork()
        if child == 0:
            for number, stream in enumerate((stdin, stdout, stderr)):
                os.dup2(stream, number)
            os.closerange(3, stderr + 1)
            sys.argv += map(os.fsdecode, arguments)
            for ours in ("gc", "select", "resource", __name__):  # the program may have modules of these names
                sys.modules.pop(ours, None)
            return int(seed)
        for stream in (stdin, stdout, stderr):
            os.close(stream)
        printed, complained = _drain(out, err, int(most))
        _, status, used = os.wait4(child, 0)
        processes = sum(name.isdigit() for name in os.listdir("/proc"))
        figures = (status, 1000 * (used.ru_utime + used.ru_stime), used.ru_maxrss, processes, len(printed))
        reply = b"%d %d %d %d %d %d\n" % (*figures, len(complained)) + printed + complained
        while reply:
            reply = reply[os.write(replies, reply) :]
    os._exit(0)


def _drain(out: int, err: int, most: int) -> tuple[bytearray, bytearray]:
    kept = {out: bytearray(), err: bytearray()}
    waiting = [out, err]
    while waiting:
        for stream in select.select(waiting, [], [])[0]:
            chunk = os.read(stream, 1 << 16)
            kept[stream] += chunk
            if len(kept[stream]) > most:
                os._exit(1)
            if not chunk:
                waiting.remove(stream)
                os.close(stream)
    return kept[out], kept[err]
