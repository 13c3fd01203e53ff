"""Boot Debian's kernel under QEMU, with the programs and the cases in its initial file system."""
import collections
import pathlib
import re
import shutil
import subprocess

from harness.programs import BUILD, GLYPHCTL, GLYPHD

KERNEL = BUILD / "kernel"


def place(source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, target)


def kernel_modules():
    return [next(KERNEL.rglob(name)) for name in ("i2c-dev.ko", "evdev.ko")]


def pack(root, cases):
    for folder in ("dev", "etc", "proc", "run", "sys"):
        (root / folder).mkdir(parents=True)
    (root / "etc/passwd").write_text("root:x:0:0::/:/bin/sh\n")
    place(pathlib.Path(__file__).with_name("init"), root / "init")
    for module in (KERNEL / "board.ko", *kernel_modules()):
        place(module, root / module.name)
    for program in (GLYPHD, GLYPHCTL, pathlib.Path(shutil.which("busybox"))):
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
                   cwd=folder, check=True, timeout=600, stdin=subprocess.DEVNULL)
    results = {}
    for line in (folder / "results").read_text().splitlines():
        kind, _, rest = line.partition(" ")
        if kind == "case":
            result = results[rest] = collections.defaultdict(list)
        else:
            result[kind].append(rest)
    assert results.keys() == cases.keys(), (folder / "console").read_text()
    return results
