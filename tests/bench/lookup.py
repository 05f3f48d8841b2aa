"""How long `heegaard lookup` takes by name, and how soon an oversized construction is refused."""

import os
import subprocess
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
from census.running import HEEGAARD
from heegaard_genus import InvalidManifold, tunnel_number

NAMES = ["4_1", "11n34", "L14n64180", "m003(-3,1)", "o10_150729"]
LOOKUP_SECONDS = 2.0
REFUSAL_SECONDS = 1.0
REPEATS = 3  # the least counts, since only other work can make one slower

OVERSIZED = {
    "nesting": "mirror(" * 100_000 + "3_1" + ")" * 100_000,
    "cable": "Cable(999999999,1,3_1)",
    "cable of cables": "Cable(2,1," * 20 + "3_1" + ")" * 20,
    "cable of a long code": "Cable(2,1,Braid[" + "1," * 400_000 + "1])",
    "cover": "BranchedCover(999999999,3_1)",
    "Brieskorn manifold": "Sigma(999999999,999999999,999999999)",
    "slope": "T(30,31)(99999999,1)",
    "sum": "3_1#" * 200_000 + "3_1",
    "fibres": "SFS [S2:" + " (2,1)" * 100_000 + "]",
}


def least_seconds(function, argument):
    """By the clock, and the CPU time of the commands that it ran."""
    times = []
    for _ in range(REPEATS):
        started, cpu = time.monotonic(), commands_cpu()
        function(argument)
        times.append((time.monotonic() - started, commands_cpu() - cpu))
    return min(times)


def commands_cpu():
    used = os.times()
    return used.children_user + used.children_system


def look_up(name):
    subprocess.run([HEEGAARD, "lookup", name], stdout=subprocess.DEVNULL, check=True)


def refuse(text):
    try:
        tunnel_number(text)
    except InvalidManifold as error:
        assert str(error).startswith("too large"), error
    else:
        raise AssertionError("it was not refused")


def main():
    tunnel_number("3_1")  # which starts the child process
    cases = [(f"lookup {name}", look_up, name, LOOKUP_SECONDS) for name in NAMES]
    cases += [(f"refuse {kind}", refuse, text, REFUSAL_SECONDS) for kind, text in OVERSIZED.items()]
    too_slow = []
    print(f"{'':<32}{'seconds':>8}{'limit':>7}{'CPU':>6}")
    for title, function, argument, limit in cases:
        seconds, cpu = least_seconds(function, argument)
        print(
            f"{title:<32}{seconds:>8.3f}{limit:>7.0f}{f'{cpu:.2f}' if cpu else '':>6}", flush=True
        )
        if seconds > limit:
            too_slow.append(title)
    sys.exit(f"too slow: {', '.join(too_slow)}" if too_slow else None)


if __name__ == "__main__":
    main()
