"""``python -m mpc5``."""

from mpc5.cli import main

if __name__ == "__main__":
    main()
