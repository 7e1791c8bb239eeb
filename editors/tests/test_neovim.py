"""Runs a headless Neovim with the set-up lines of docs/editors.md."""

import json
import os
import re
import subprocess
from pathlib import Path

HERE = Path(__file__).parent


def test_the_documented_set_up(folder, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    page = (HERE / "../../docs/editors.md").read_text(encoding="utf-8")
    (home / "init.lua").write_text("".join(re.findall(r"```lua\n(.*?)```", page, re.DOTALL)), encoding="utf-8")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    command = ["nvim", "--headless", "-n", "-u", home / "init.lua", "-l", HERE / "neovim.lua"]
    output = subprocess.check_output(command, cwd=folder, env={**environment, "HOME": str(home)}, timeout=120)
    assert json.loads(output) == {
        "diagnostic": ["undefined-item-type", 11, "apib"],
        "fixed": "    + Attributes (array[Entry])",
        "renamed": "+ 🔥 (Row) - An Entry that is hot.",
        "converted": ["yaml", "openapi: 3.1.0"],
    }
