"""What the scenarios share: running the real programs, and talking to them."""
