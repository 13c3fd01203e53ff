"""Installing, and the main job from each kind of install. Run with `make test-package`."""
import os
import re
import shutil
import subprocess

import pytest

from harness.mqtt import Broker
from harness.programs import BUILD, ROOT, Daemon, run
from harness.shell import Job, shows

# The make that runs these tests must not pass its variables on.
PLAIN = {name: value for name, value in os.environ.items() if not re.match("MAKE|MFLAGS|BUILD$", name)}
PACKAGES = ["glyphd", "glyphd-mqtt"]
UNITS = ["glyphd.service", "glyphd@.service", "glyphd.socket", "glyphd-handover.service",
         "glyphd-system.service"]


def succeed(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, env=PLAIN, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def settings(unit, key):
    return re.findall(rf"(?m)^{key}=(.*)", (ROOT / "systemd" / unit).read_text())


def does_its_main_job(programs):
    with Daemon(program=programs / "glyphd", display={"size": "16x2"}) as daemon:
        client = (programs / "glyphctl", "-s", daemon.socket, "--wait")
        succeed(*client, "show", "Installed", "21°C", cwd="/")
        assert succeed(*client, "snapshot", cwd="/") == "Installed       \n21°C            \n"


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """What is committed, built with a packager's own flags."""
    folder = tmp_path_factory.mktemp("clone")
    succeed("git", "clone", "--quiet", ROOT.as_uri(), folder)
    commands = succeed("make", f"-j{os.cpu_count()}", "CC=cc -DBY_CC", "CFLAGS=-O1 -DBY_CFLAGS",
                       "LDFLAGS=-Wl,-z,now", cwd=folder).splitlines()
    compiles = [line for line in commands if " -o build/obj/" in line]
    links = [line for line in commands if " -o build/glyph" in line]
    assert compiles and all(line.startswith("cc -DBY_CC") and "-DBY_CFLAGS" in line for line in compiles)
    assert len(links) == 3 and all("-Wl,-z,now" in line for line in links)
    return folder


@pytest.fixture(scope="module")
def prefix(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    had_configuration = os.path.exists("/etc/glyphd.conf")
    succeed("make", "install", f"PREFIX={folder}", cwd=clone)
    assert os.path.exists("/etc/glyphd.conf") == had_configuration
    return folder


def package_of(name):
    return next(BUILD.glob(f"{name}_*.deb"))


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """A folder for each package."""
    folder = tmp_path_factory.mktemp("unpacked")
    for name in PACKAGES:
        succeed("dpkg-deb", "--raw-extract", package_of(name), folder / name)
    return folder


def test_a_clone_builds_and_runs_outside_the_checkout(clone, prefix):
    assert succeed("git", "status", "--porcelain", cwd=clone) == ""
    does_its_main_job(prefix / "bin")


def test_install_and_uninstall_leave_a_users_configuration(clone, tmp_path):
    root = tmp_path / "with blank"
    configuration = root / "etc/glyphd.conf"
    succeed("make", "install", f"DESTDIR={root}", cwd=clone)
    assert {"etc/glyphd.conf"} | {f"usr/local/{name}" for name in (
        "bin/glyphd", "bin/glyphctl", "share/man/man8/glyphd.8", "share/man/man1/glyphctl.1",
        "share/man/man5/glyphd.conf.5", "share/bash-completion/completions/glyphctl",
        "lib/sysusers.d/glyphd.conf", "lib/udev/rules.d/60-glyphd.rules")} < files_in(root)
    assert "ExecStart=/usr/local/bin/glyphd" in (root / "usr/local/lib/systemd/system" / UNITS[0]).read_text()
    succeed("make", "uninstall", f"DESTDIR={root}", cwd=clone)
    assert files_in(root) == set()

    configuration.write_text("mine")
    succeed("make", "install", f"DESTDIR={root}", cwd=clone)
    succeed("make", "uninstall", f"DESTDIR={root}", cwd=clone)
    assert files_in(root) == {"etc/glyphd.conf"} and configuration.read_text() == "mine"


def test_the_folder_for_pages_is_made_where_the_unit_looks(clone, tmp_path):
    places = f"DESTDIR={tmp_path}", "SYSCONFDIR=/opt/etc", "UNITDIR=/units"
    succeed("make", "-o", "all", "install", *places, cwd=clone)
    assert "--pages -/opt/etc/glyphd/pages" in (tmp_path / "units/glyphd-system.service").read_text()
    assert (tmp_path / "opt/etc/glyphd").is_dir()
    succeed("make", "uninstall", *places, cwd=clone)
    assert not (tmp_path / "opt/etc/glyphd").exists()


@pytest.mark.parametrize("variable", ["BUILD", "PREFIX", "SYSCONFDIR", "BINDIR", "DATADIR", "UNITDIR"])
def test_an_empty_variable_chooses_no_path(clone, tmp_path, variable):
    done = run("make", "-C", clone, "install", f"DESTDIR={tmp_path}", f"{variable}=", env=PLAIN)
    assert done.returncode != 0 and f"{variable} is empty" in done.stderr
    assert files_in(tmp_path) == set()


def test_make_names_a_missing_library(clone):
    done = run("make", "-C", clone, "BUILD=build/bare", env=PLAIN | {"PKG_CONFIG_LIBDIR": "/nowhere"})
    assert done.returncode != 0
    assert "Missing: libevent_core inih libevdev libutf8proc libgpiod" in done.stderr
    assert "error:" not in done.stderr


def test_other_systems_get_a_list_of_packages(tmp_path):
    for tool in ("bash", "sort"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    done = run(ROOT / ".ci/install-packages", "build", env={"PATH": str(tmp_path)})
    assert done.returncode == 0 and "nothing is installed" in done.stdout and "libinih-dev" in done.stdout


def hiding(library, folder):
    """The argument for make that gives it a pkg-config which does not know this library."""
    script = folder / "pkg-config"
    script.write_text(f'#!/bin/sh\ncase "$*" in *{library}*) exit 1;; esac\nexec pkg-config "$@"\n')
    script.chmod(0o755)
    return f"PKG_CONFIG={script}"


@pytest.mark.parametrize("library, other", [("freetype", "fribidi"), ("fribidi", "freetype")])
def test_a_library_for_fonts_is_optional_and_is_used_once_it_is_there(clone, tmp_path, library, other):
    make = ("make", f"-j{os.cpu_count()}", "BUILD=build/optional", "CFLAGS=-O0")
    said = succeed(*make, "--silent", hiding(library, tmp_path), cwd=clone).splitlines()
    assert len(said) == 1 and f"lib{library}-dev" in said[0]
    linked = succeed("ldd", clone / "build/optional/glyphd")
    assert library not in linked and other in linked
    does_its_main_job(clone / "build/optional")

    assert "/obj/client/" not in succeed(*make, cwd=clone)
    assert library in succeed("ldd", clone / "build/optional/glyphd")
    assert library not in succeed("ldd", clone / "build/optional/glyphctl")
    assert "/obj/" not in succeed(*make, cwd=clone)


def test_plain_make_needs_no_libmosquitto(clone, tmp_path):
    make = ("make", "-C", clone, hiding("mosquitto", tmp_path))
    succeed(*make, "install", f"DESTDIR={tmp_path}/root")
    assert [name for name in files_in(tmp_path / "root") if "glyphd-mqtt" in name] == []
    done = run(*make, "BUILD=build/without", "build/without/glyphd-mqtt", env=PLAIN)
    assert "Missing: libmosquitto" in done.stderr and "build mqtt" in done.stderr


@pytest.mark.parametrize("name", PACKAGES)
def test_the_package_has_no_lintian_errors(name):
    succeed("lintian", "--allow-root", "--fail-on", "error", package_of(name))


def test_the_package_runs(unpacked):
    root = unpacked / "glyphd"
    assert (root / "DEBIAN/conffiles").read_text() == "/etc/glyphd.conf\n"
    assert "systemd-sysusers" in (root / "DEBIAN/postinst").read_text()
    control = (root / "DEBIAN/control").read_text()
    assert "mosquitto" not in control and "libfreetype6" in control and "libfribidi0" in control
    assert "Recommends: fonts-terminus-otb, fonts-unifont\n" in control
    assert {f"lib/systemd/system/{unit}" for unit in UNITS} < {
        name.removeprefix("usr/") for name in files_in(root)}
    does_its_main_job(root / "usr/bin")


def test_the_mqtt_package_runs(unpacked):
    root = unpacked / "glyphd-mqtt"
    assert {"etc/default/glyphd-mqtt", "usr/share/man/man1/glyphd-mqtt.1.gz"} < files_in(root)
    assert next(root.rglob("glyphd-mqtt.service"))
    with Broker() as broker, Daemon(program=unpacked / "glyphd/usr/bin/glyphd") as daemon:
        broker.publish("glyphd/hall/row/1/set", "Installed", retain=True)
        with Job(root / "usr/bin/glyphd-mqtt", "--broker", f"mqtt://127.0.0.1:{broker.port}",
                 "--name", "hall", "-s", daemon.socket, cwd="/"):
            shows(daemon, "Installed")


def test_installed_pages_have_no_dead_links(unpacked, prefix):
    for folder in unpacked / "glyphd/usr/share/doc/glyphd", prefix / "share/doc/glyphd":
        links = [(page, link) for page in folder.rglob("*.md")
                 for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())]
        assert len(links) > 40
        assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_manual_pages_format_without_a_warning_and_have_the_version(prefix):
    version = succeed(prefix / "bin/glyphd", "--version").strip()
    assert f"glyphd ({version.split()[1]})" in (ROOT / "debian/changelog").read_text().splitlines()[0]
    pages = list(prefix.glob("share/man/*/*"))
    assert len(pages) == 4
    for page in pages:
        done = run("man", "--warnings", "--local-file", page, env=PLAIN | {"MANWIDTH": "100"})
        assert (done.returncode, done.stderr) == (0, "") and version in done.stdout


@pytest.mark.parametrize("script, arguments, calls", [
    ("postinst", ["configure", "1.0.0"], ["try-restart glyphd@*.service"]),
    ("postinst", ["configure", ""], []),
    ("prerm", ["remove"], ["stop glyphd@*.service"]),
    ("prerm", ["upgrade", "1.0.0"], []),
])
def test_the_package_restarts_and_stops_instances(tmp_path, script, arguments, calls):
    """With a /run that says that systemd is running and udev is not."""
    (tmp_path / "run/systemd/system").mkdir(parents=True)
    text = (ROOT / "debian" / script).read_text().replace(" /run/", " run/")
    (tmp_path / "deb-systemd-invoke").write_text('#!/bin/sh\necho "$*" >&2\n')
    (tmp_path / "deb-systemd-invoke").chmod(0o755)
    output = succeed("env", f"PATH={tmp_path}", "/bin/sh", "-c", text, script, *arguments, cwd=tmp_path)
    assert output.splitlines() == calls


def test_only_purge_disables_instances(tmp_path):
    links = {"glyphd@front.service", "getty@tty1.service"}
    wants = tmp_path / "etc/systemd/system/multi-user.target.wants"
    wants.mkdir(parents=True)
    for name in links:
        (wants / name).symlink_to("/nowhere")
    for action, left in (("upgrade", links), ("remove", links), ("purge", {"getty@tty1.service"})):
        succeed("env", f"DPKG_ROOT={tmp_path}", "sh", ROOT / "debian/postrm", action)
        assert files_in(wants) == left


@pytest.mark.parametrize("unit", UNITS + ["glyphd-mqtt.service"])
def test_systemd_accepts_the_unit(prefix, unit):
    assert succeed("systemd-analyze", "verify", "--recursive-errors=no", "--man=no",
                   prefix / "lib/systemd/system" / unit) == ""


@pytest.mark.parametrize("unit", UNITS[:2] + ["glyphd-system.service", "glyphd-mqtt.service"])
def test_exposure_is_at_most_2(unit):
    succeed("systemd-analyze", "security", "--offline=true", "--threshold=20", ROOT / "systemd" / unit)


def test_a_reload_checks_the_file_first(prefix, tmp_path):
    check, signal = settings("glyphd.service", "ExecReload")
    command = check.replace("/usr/bin", str(prefix / "bin")).split() + ["-c", tmp_path / "conf"]
    (tmp_path / "conf").write_text("[display]\nsize = 16x2\n")
    assert succeed(*command) == "" and "-HUP" in signal
    (tmp_path / "conf").write_text("[display]\nsize = huge\n")
    assert run(*command).returncode != 0
    assert settings("glyphd@.service", "ExecReload")[0] == check + " --instance %i"


def test_the_service_is_in_no_group_that_owns_all_serial_ports():
    assert settings("glyphd.service", "SupplementaryGroups") == ["gpio i2c spi input video"]
    assert settings("glyphd.service", "DevicePolicy") == ["closed"]


def test_the_socket_waits_for_a_handover_that_can_run_early_in_boot():
    assert settings("glyphd.socket", "Wants") == settings("glyphd.socket", "After") == [UNITS[3]]
    assert settings(UNITS[3], "DefaultDependencies") == ["no"]


def test_the_template_differs_only_in_its_name():
    service, template = ((ROOT / "systemd" / unit).read_text() for unit in UNITS[:2])
    assert re.sub(r" \(%i\)| --instance %i|-%i", "", template) == service
    assert all(line in template for line in ("--instance %i", "RuntimeDirectory=glyphd-%i", "Preserve=yes"))


def test_sysusers_makes_every_account_that_the_other_files_name(tmp_path):
    (tmp_path / "etc").mkdir()
    succeed("systemd-sysusers", f"--root={tmp_path}", ROOT / "systemd/glyphd.sysusers")
    texts = "".join(path.read_text() for path in (ROOT / "systemd").iterdir())
    named = " ".join(re.findall(r'(?:Group=|aryGroups=|GROUP="|chgrp (?:-R )?)([a-z0-9 ]+)', texts)).split()
    assert set(named) == set(re.findall(r"(?m)^\w+", (tmp_path / "etc/group").read_text()))
    assert (tmp_path / "etc/passwd").read_text().startswith("glyphd:")
