"""bciw doctor"""

from dataclasses import asdict
from pathlib import Path

from workstation.cli.output import print_json, print_table
from workstation.system.doctor import examine


def report(data_dir: Path | None, as_json: bool) -> int:
    """Returns the exit status: 1 if anything needs fixing."""
    checks = examine(data_dir)
    ok = all(check.ok for check in checks)
    if as_json:
        print_json({"ok": ok, "checks": [asdict(check) | {"ok": check.ok} for check in checks]})
    else:
        rows = []
        for check in checks:
            rows.append((check.name, "ok" if check.ok else "PROBLEM", check.finding))
            rows += [("", "Fix", check.fix)] if check.fix else []
        print_table(rows)
    return 0 if ok else 1
