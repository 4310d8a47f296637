"""Rewrites every .spv file under a folder in each way, and has spirv-val check the result.

A module that spirv-val does not accept to begin with is only counted. --all demands that there is
none, and that every module is rewritten.
"""
import argparse
import collections
import pathlib
import struct
import subprocess
import sys
import tempfile

# With room for the layer's push constants; and with none, for a driver that counts turns. Each
# with and without 64-bit integers.
WAYS = (["112"], ["0", "few-turns"], ["112", "wide"], ["0", "few-turns", "wide"])
OP_SOURCE, LAST_KNOWN_LANGUAGE = 3, 6


def complaint(path):
    return subprocess.run(["spirv-val", "--target-env", "vulkan1.3", "--scalar-block-layout", path],
                          capture_output=True, text=True, check=False).stderr


def without_language(code):
    """An older spirv-val stops at a source language that it does not know, such as Slang."""
    words = list(struct.unpack(f"<{len(code) // 4}I", code))
    at = 5
    while at < len(words):
        if words[at] & 0xffff == OP_SOURCE and words[at + 1] > LAST_KNOWN_LANGUAGE:
            words[at + 1] = 0
        at += max(words[at] >> 16, 1)
    return struct.pack(f"<{len(words)}I", *words)


def outcome(rewriter, module, folder):
    before, after = folder / "before.spv", folder / "after.spv"
    before.write_bytes(without_language(module.read_bytes()))
    results = []
    for way in WAYS:
        results.append(subprocess.run([rewriter, before, after, *way], capture_output=True,
                                      text=True, check=True).stdout.strip())
        said = complaint(after) if results[-1] == "done" else ""
        if said and complaint(before):
            return "done, but too new for this spirv-val"
        if said:
            print(f"{module} {' '.join(way)}: {said}")
            return "INVALID"
    return results[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true")
    parser.add_argument("rewriter")
    parser.add_argument("folder", type=pathlib.Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        counts = collections.Counter(outcome(arguments.rewriter, module, pathlib.Path(folder))
                                     for module in sorted(arguments.folder.rglob("*.spv")))
    for name, count in counts.most_common():
        print(f"{count:5} {name}")
    return set(counts) != {"done"} if arguments.all else "INVALID" in counts


if __name__ == "__main__":
    sys.exit(main())
