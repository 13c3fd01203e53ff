"""`make bench`: glyphd beside Debian's LCDd on the same modelled module. See docs/performance.md."""
