"""`python -m mstate` is the `mstate` command."""

import sys

from mstate.cli import main

if __name__ == "__main__":
    sys.exit(main())
