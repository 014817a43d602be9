"""`python -m exact`."""

from exact.cli import main

if __name__ == "__main__":
    main()
