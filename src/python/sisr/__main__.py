"""python -m sisr is the command-line tool."""

from ._tool import main

main()
