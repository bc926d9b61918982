"""The parts of scripts/bench. Each module but `timing` lists its own in PARTS."""
