"""Audit a rule given as a Python function, draw its cheapest error, and export its tiles for Xgrow."""

import verify

rule = verify.rule(lambda P: (P(-1, 0) * P(0, -1) + P(-1, -1) + 1) % 3, alphabet=3, name="weave")
result = verify.audit(rule, scheme="compact", require_forced=1)
print(result)

(audit,) = result.tilesets
print(f"{audit.tile_types} tile types, {audit.glues} glues, distance {audit.error_distance}")
for check in result.checks:
    print(f"  {check.name}: {check.status}")
verify.write_picture(audit.check("error-distance").witness, "cheapest-error.svg")
verify.export(audit.system, "weave.tiles")
raise SystemExit(result.exit_status)
