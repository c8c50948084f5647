"""Prints the seconds that a script's `read` function takes. Usage: time_reader.py SCRIPT FILE"""

import json
import runpy
import sys
import timeit


def main(script: str, path: str) -> None:
    read = runpy.run_path(script)["read"]
    print(json.dumps({"seconds": min(timeit.repeat(lambda: read(path), number=1, repeat=3))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
