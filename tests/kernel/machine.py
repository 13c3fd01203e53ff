"""Boot Debian's kernel under QEMU, with the programs and the cases in its initial file system."""
import collections
import pathlib
import re
import shutil
import subprocess

from harness.programs import BUILD, GLYPHCTL, GLYPHD

KERNEL = BUILD / "kernel"
USB_TOOLS = (KERNEL / "gadget", pathlib.Path(__file__).with_name("plug"))


def place(source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, target)


def kernel_modules():
    """Each comes after those that it needs."""
    names = ("i2c-dev evdev usb-common usbcore cdc-acm udc-core configfs libcomposite usb_f_fs u_serial"
             " usb_f_acm dummy_hcd board")
    return [next(KERNEL.rglob(f"{name}.ko")) for name in names.split()]


def pack(root, cases):
    for folder in ("dev", "etc", "proc", "run", "sys"):
        (root / folder).mkdir(parents=True)
    (root / "etc/passwd").write_text("root:x:0:0::/:/bin/sh\n")
    place(pathlib.Path(__file__).with_name("init"), root / "init")
    for number, module in enumerate(kernel_modules()):
        place(module, root / "modules" / f"{number:02}.ko")
    for program in (GLYPHD, GLYPHCTL, *USB_TOOLS, pathlib.Path(shutil.which("busybox"))):
        place(program, root / "bin" / program.name)
        libraries = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
        for library in re.findall(r"\s/(\S+) \(0x", libraries):
            place("/" + library, root / library)
    for name, (conf, script) in cases.items():
        (root / "cases" / name).mkdir(parents=True)
        (root / "cases" / name / "conf").write_text(conf)
        (root / "cases" / name / "script").write_text(script)
    return subprocess.run("find . | cpio -o -H newc --quiet", shell=True, cwd=root, check=True,
                          capture_output=True).stdout


def boot(folder, cases):
    """Run each (configuration, script). Returns for each case its status, log, output and wire lines."""
    (folder / "initrd").write_bytes(pack(folder / "root", cases))
    subprocess.run(["qemu-system-x86_64", "-accel", "tcg", "-m", "256", "-nic", "none", "-display", "none",
                    "-no-reboot", "-kernel", next(KERNEL.glob("unpacked/boot/vmlinuz-*")),
                    "-initrd", "initrd", "-append", "console=ttyS0 quiet panic=-1",
                    "-serial", "file:console", "-serial", "file:results"],
                   cwd=folder, check=True, timeout=240, stdin=subprocess.DEVNULL)
    results = {}
    for line in (folder / "results").read_text().splitlines():
        kind, _, rest = line.partition(" ")
        if kind == "case":
            result = results[rest] = collections.defaultdict(list)
        else:
            result[kind].append(rest)
    assert results.keys() == cases.keys(), (folder / "console").read_text()
    return results
