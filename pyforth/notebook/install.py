"""Telling Jupyter how to start the kernel."""

import json
import os
import sys
import tempfile

from jupyter_client.kernelspec import KernelSpecManager


def install() -> str:
    """Install the kernel for this user, to run in this Python. Give its folder."""
    spec = {
        # With -P, a Python file beside the notebook cannot take the place of one of the kernel's modules.
        "argv": [sys.executable, "-P", "-m", f"{__package__}.kernel", "-f", "{connection_file}"],
        "display_name": "Forth (pyforth)",
        "language": "forth",
    }
    with tempfile.TemporaryDirectory() as parent:
        os.mkdir(folder := os.path.join(parent, "spec"))  # Its permissions are copied, so they are the usual.
        with open(os.path.join(folder, "kernel.json"), "w", encoding="utf-8") as file:
            json.dump(spec, file, indent=1)
        return KernelSpecManager().install_kernel_spec(folder, "pyforth", user=True)
