"""Great Expectations on the published warehouse. Importing this package takes several seconds."""

import os

# Releases that report their usage read this while they are imported.
os.environ["GX_ANALYTICS_ENABLED"] = "false"
