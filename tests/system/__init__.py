"""The Debian package under a running systemd and udev. Run with `make test-system`."""
