"""The entry point of `python3 benches/compare`."""

import sys

from command_line import main

sys.exit(main())
