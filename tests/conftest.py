import os

# Tests run more threads than there are cores; idle ones must sleep rather than spin.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")
