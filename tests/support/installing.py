"""Installing a package beside the test environment, not into it."""

import os
import subprocess
import sys

import pytest


def pip_install(target, requirement, *options):
    """Skips where pip cannot get the package, as without a network; in CI that is a failure."""
    arguments = ["install", "--quiet", "--no-deps", "--no-compile", "--retries", "1", "--target", target]
    done = subprocess.run(
        [sys.executable, "-m", "pip", *arguments, *options, requirement], capture_output=True, text=True
    )
    if "No matching distribution" in done.stderr and not os.environ.get("CI"):
        pytest.skip(f"pip cannot get what {requirement} needs")
    assert done.returncode == 0, done.stderr
    return target
