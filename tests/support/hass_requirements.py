"""Prints what the installed Home Assistant needs to boot with --skip-pip."""

import json
from pathlib import Path


def requirements() -> list[str]:
    """Pins that the installed HA needs to boot with --skip-pip, read from its manifests."""
    import homeassistant
    from homeassistant.generated.entity_platforms import EntityPlatforms

    base = Path(homeassistant.__file__).parent / "components"
    todo = [
        "frontend",
        "mqtt",
        "analytics",
        "backup",
        "hardware",
        "marketplace",
        "network",
        "hassio",
        "person",
        "recorder",
        "assist_pipeline",
        "stream",
        *EntityPlatforms,
    ]
    seen, pins = set(), set()
    while todo:
        domain = str(todo.pop())
        path = base / domain / "manifest.json"
        if domain not in seen and path.exists():
            seen.add(domain)
            manifest = json.loads(path.read_text())
            pins.update(manifest.get("requirements", []))
            todo += manifest.get("dependencies", [])
    return sorted(pins)


if __name__ == "__main__":
    print("\n".join(requirements()))
