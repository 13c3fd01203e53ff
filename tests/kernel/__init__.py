"""The real daemon on a real kernel's drivers. Run with `make test-kernel`."""
