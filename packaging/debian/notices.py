"""Prints the licences of the crates that are linked into pdml. Run in the repository's root."""

import json
import subprocess
from collections import defaultdict
from pathlib import Path

NAMES = ("licen", "copying", "copyright", "notice", "unlicense")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], text=True)


def main() -> None:
    tree = cargo("tree", "--package=pdml", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version=1", "--filter-platform=host-tuple"))
    crates_by_text: dict[str, list[str]] = defaultdict(list)
    for crate in metadata["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in linked:
            continue
        folder = Path(crate["manifest_path"]).parent
        files = sorted(it for it in folder.iterdir() if it.name.lower().startswith(NAMES))
        texts = [it.read_text("utf-8", "replace").strip() for it in files if it.is_file()]
        for text in texts or ["These crates name their licence, and come without its text."]:
            crates_by_text[text].append(f"{crate['name']} {crate['version']} ({crate['license']})")
    for text, crates in crates_by_text.items():
        print("=" * 79, *crates, "", text, "", sep="\n")


if __name__ == "__main__":
    main()
