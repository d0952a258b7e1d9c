"""Start the command line for `python -m hrcjax`."""

from hrcjax.cli import main

if __name__ == "__main__":
    main()
