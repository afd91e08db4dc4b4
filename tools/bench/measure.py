"""Runs a command and prints its wall seconds and peak resident MiB as JSON."""
import json
import os
import subprocess
import sys
import time

start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
seconds = time.perf_counter() - start
units_per_mib = 2**20 if sys.platform == "darwin" else 2**10
print(json.dumps({"seconds": seconds, "mib": usage.ru_maxrss / units_per_mib}))
sys.exit(0 if status == 0 else 1)
