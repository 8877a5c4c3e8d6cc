"""Hatchling's hook: a wheel carries the boot image and the native interpreter."""

import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Prebuild(BuildHookInterface):
    def dependencies(self):
        """llvmlite, where it has a wheel. No marker can tell that Linux with musl has none."""
        lacks_wheel = sys.platform == "linux" and platform.libc_ver()[0] != "glibc"
        return [x for x in self.metadata.core.dependencies if x.startswith("llvmlite") and not lacks_wheel]

    def initialize(self, version, build_data):
        if version == "editable":  # Its sources change, so it builds into the cache.
            return
        self.folder = tempfile.TemporaryDirectory()
        subprocess.run(
            [sys.executable, "-B", "-m", "pyforth.system.prebuild", self.folder.name],
            cwd=self.root,
            env={**os.environ, "PYTHONSAFEPATH": ""},  # pipx sets it, which would hide the package.
            check=True,
        )
        build_data["force_include"][self.folder.name] = "pyforth/prebuilt"
        if any(Path(self.folder.name).glob("interpreter-*")):
            build_data["pure_python"] = False
            build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
