"""Usage: start.py serve|validate FOLDER. An old Python must be able to parse this file, to say that it is old."""
import json
import sys

if sys.version_info < (3, 11):
    problem = {"kind": "old_python", "detail": "%d.%d" % sys.version_info[:2]}
    sys.stdout.write(json.dumps({"type": "failed", "problem": problem}) + "\n")
    sys.exit(1)

from deskshop_bridge.startup import start

start(sys.argv[1], sys.argv[2])
