"""`python -m revax`, for rules that must use their own interpreter."""

import sys

from revax.cli import main

if __name__ == "__main__":
    sys.exit(main())
