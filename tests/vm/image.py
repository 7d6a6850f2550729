"""Debian's kernel, and an initial RAM disk that loads its serial drivers and then runs the host's programs."""

import os
import re
import shutil
import subprocess
import tempfile
from hashlib import sha256
from pathlib import Path

# The shared folders, the USB host, the FTDI driver, and both ends of the kernel's null modem.
MODULES = ("virtio_pci", "9pnet_virtio", "9p", "xhci_pci", "ftdi_sio", "cdc_acm", "dummy_hcd", "usb_f_acm", "g_serial")

# Each line on the console names a script in the shared folder, and is answered with the script's exit code.
INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
for module in /modules/*; do insmod "$module"; done
options=trans=virtio,version=9p2000.L,msize=262144
mount -t 9p -o "$options,ro,cache=loose" root /host
for each in proc:proc sysfs:sys devtmpfs:dev tmpfs:run; do mount -t "${each%:*}" none "/host/${each#*:}"; done
mkdir /host/run/shared
mount -t 9p -o "$options" shared /host/run/shared
stty -echo
echo "finished boot 0"
while read -r job; do
    chroot /host /bin/sh "/run/shared/$job.sh" </host/dev/null >"/host/run/shared/$job.out" 2>&1
    echo "finished $job $?"
done
"""


def boot_files():
    """The kernel and its RAM disk. They are built once for each kernel version, and then kept in the user's cache."""
    package = re.search(r"Depends: (linux-image-\S+)", _output("apt-cache", "depends", "linux-image-amd64"))[1]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "relaysim-vm")
    folder = cache / f"{package}-{sha256(Path(__file__).read_bytes()).hexdigest()[:8]}"
    if not folder.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as work:
            _build(package, Path(work)).rename(folder)
    return folder / "kernel", folder / "initrd"


def _build(package, work):
    unpacked, root, result = work / "unpacked", work / "root", work / "result"
    # Unpacked and not installed, so that the host's own boot set-up is left alone.
    _output("apt-get", "download", package, "busybox-static", cwd=work)
    for archive in work.glob("*.deb"):
        _output("dpkg-deb", "--extract", archive, unpacked)
    for folder in (root / "bin", root / "modules", root / "host", result):
        folder.mkdir(parents=True)
    # Later Debian releases keep these under /usr.
    base = unpacked if (unpacked / "lib/modules").exists() else unpacked / "usr"
    (version,) = os.listdir(base / "lib/modules")
    _output("/sbin/depmod", "--basedir", base, version)
    plan = _output("/sbin/modprobe", "--dirname", base, "--set-version", version, "--show-depends", "--all", *MODULES)
    for number, module in enumerate(dict.fromkeys(re.findall(r"^insmod (\S+)", plan, re.M))):
        shutil.copy(module, root / "modules" / f"{number:02}-{Path(module).name}")
    shutil.copy(base / "bin/busybox", root / "bin")
    (root / "init").write_text(INIT)
    (root / "init").chmod(0o755)
    names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
    _output("cpio", "--create", "--format=newc", "--file", result / "initrd", cwd=root, input=names)
    shutil.copy(unpacked / f"boot/vmlinuz-{version}", result / "kernel")
    return result


def _output(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, f"{command}: {result.stderr}"
    return result.stdout
