"""`--install-kernel`."""

import sys

from jupyter_client.kernelspec import KernelSpecManager
from support import pyforth


def test_jupyter_finds_the_installed_kernel(tmp_path):
    for _ in range(2):
        done = pyforth("--install-kernel", env={"JUPYTER_DATA_DIR": str(tmp_path)})
        assert done.stdout == f"Installed the kernel pyforth in {tmp_path}/kernels/pyforth\n"
    spec = KernelSpecManager(kernel_dirs=[str(tmp_path / "kernels")]).get_kernel_spec("pyforth")
    assert (spec.language, spec.argv[0]) == ("forth", sys.executable)


def test_a_folder_that_cannot_be_made_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    done = pyforth("--install-kernel", env={"JUPYTER_DATA_DIR": str(tmp_path / "file")})
    assert done.returncode == 1 and "cannot install the kernel" in done.stderr
