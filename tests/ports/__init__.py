"""Displays on serial ports and USB, modelled byte by byte from their makers' protocols.

A model is a context manager, and runs in a thread of the test. It lists what it could not follow in
`violations`, and counts `eeprom_writes`.

    with MatrixOrbital() as display, display.daemon() as daemon:
        daemon.ctl("show", "Hello")
        display.await_rows("Hello")
"""
