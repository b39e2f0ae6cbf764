"""``python -m mincut_cli`` is the ``allmincuts`` command."""

from mincut_cli._cli import main

if __name__ == "__main__":
    main()
