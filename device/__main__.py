"""`python -m warraq.device` is the `warraq` command."""

import sys

from .cli import main

sys.exit(main())
