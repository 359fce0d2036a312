"""`python -m zernc` is the command line."""

import sys

from zernc.cli import main

if __name__ == "__main__":
    sys.exit(main())
