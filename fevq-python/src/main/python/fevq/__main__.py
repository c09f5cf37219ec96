"""Runs the command line, as `python -m fevq`."""

from fevq._command import main

main()
