"""Changing a published version, as someone with write access could."""

import hashlib
import json

import pyarrow as pa
import pyarrow.parquet as pq

from calce.store.files import files_under
from calce.store.home import seal


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def hashes(folder):
    return {name: digest(path) for name, path in files_under(folder).items() if not name.endswith(".lock")}


def overwrite(path, content):
    path.unlink()
    path.write_bytes(content)


def flip(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    overwrite(path, content)


def drop_last_line(home):
    path = home / "registro.jsonl"
    overwrite(path, b"".join(path.read_bytes().splitlines(keepends=True)[:-1]))


def reseal(folder, edit):
    """Edit a manifest, and give it a seal that matches."""
    manifest = json.loads((folder / "manifest.json").read_bytes())
    edit(manifest)
    overwrite(folder / "manifest.json", json.dumps(manifest).encode())
    overwrite(folder / "manifest.sha256", seal(digest(folder / "manifest.json")))


def negated(rows):
    return pa.Table.from_pylist([row | {"valor": -row["valor"]} for row in rows.to_pylist()], rows.schema)


def alter(folder, table, change=negated, resealed=False, **options):
    """Write a table again as sound Parquet. If `resealed`, the manifest agrees."""
    path = folder / f"{table}.parquet"
    rows = change(pq.read_table(path, partitioning=None))
    path.unlink()
    pq.write_table(rows, path, **options)
    if resealed:
        reseal(folder, lambda manifest: manifest["tables"][table].update(sha256=digest(path)))


def forge_register(home, edit=lambda line: None):
    """Give the register today's hashes of the manifests, let `edit` change each line, and chain it again."""
    path, previous, written = home / "registro.jsonl", "", []
    for line in map(json.loads, path.read_bytes().splitlines()):
        edit(line)
        link = line["link"]
        link["sha256"] = digest(home / "cierres/{tipo}/{periodo}/v{version}/manifest.json".format(**link))
        del line["sha256"]
        line["previous"] = previous
        previous = line["sha256"] = hashlib.sha256(compact(line)).hexdigest()
        written.append(compact(line) + b"\n")
    overwrite(path, b"".join(written))


def compact(line):
    return json.dumps(line, separators=(",", ":"), ensure_ascii=False).encode()
