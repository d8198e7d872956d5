"""`python -m ledchain`."""

from ledchain.cli import main

main()
