"""`python -m pyforth`."""

import sys

from .cli import main

sys.exit(main())
