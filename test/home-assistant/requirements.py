"""Prints what the integrations under test need. Home Assistant would fetch it while it starts."""

import json
from pathlib import Path

import homeassistant

COMPONENTS = Path(homeassistant.__file__).parent / "components"
WANTED = """
    analytics application_credentials assist_pipeline automation backup camera demo ffmpeg frontend
    go2rtc hardware labs logger mqtt network person recorder scene script stream system_health tag
    template tts zone counter input_boolean input_button input_datetime input_number input_select
    input_text schedule timer
"""

waiting, seen = WANTED.split(), set()
while waiting:
    name = waiting.pop()
    path = COMPONENTS / name / "manifest.json"
    if name in seen or not path.exists():
        continue
    seen.add(name)
    manifest = json.loads(path.read_text())
    waiting += manifest.get("dependencies", [])
    for requirement in manifest.get("requirements", []):
        print(requirement)
