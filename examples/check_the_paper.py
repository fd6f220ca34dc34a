"""What `verify all-tilesets` does, from Python, ending in a page to send to a co-author."""

import verify

result = verify.all_tilesets()
print(result)
for audit in result.tilesets:
    print(f"{audit.name:10} {audit.scheme:8} {audit.tile_types:4} types, distance {audit.error_distance}")
print("Wrote", verify.write_report(result, "paper.html"))
raise SystemExit(result.exit_status)
