"""Runs whole programs with and without the layer. The environment comes from CTest."""
import contextlib
import dataclasses
import json
import os
import subprocess
import tempfile

LAYER = "VK_LAYER_HANDOFF_ownership"
LAYER_DIR = os.environ["VK_ADD_LAYER_PATH"]

# Old loaders order layers by where they find them, new ones by the list. It prints to stdout.
KHRONOS_BELOW = {"VK_INSTANCE_LAYERS": f"{LAYER}:VK_LAYER_KHRONOS_validation"}


@dataclasses.dataclass
class Result:
    output: bytes
    findings: list
    families: int
    transfers: int

    @property
    def ids(self):
        return {finding["id"] for finding in self.findings}


def run_plain(command, env=None):
    """The standard output of a program that must succeed."""
    done = subprocess.run(command, env={**os.environ, **(env or {})}, stdin=subprocess.DEVNULL,
                          capture_output=True, timeout=120)
    if done.returncode != 0:
        said = (done.stdout + done.stderr).decode(errors="replace")
        raise AssertionError(f"{command} with {env} ended with {done.returncode}:\n{said}")
    return done.stdout


def run(command, emulate, env=None):
    """The same under the layer, which must have seen a device."""
    with tempfile.NamedTemporaryFile("r") as report:
        output = run_plain(command, {
            "VK_INSTANCE_LAYERS": LAYER,
            "VK_HANDOFF_OWNERSHIP_EMULATE_QUEUES": emulate,
            "VK_HANDOFF_OWNERSHIP_JSON_REPORT": report.name,
            "VK_HANDOFF_OWNERSHIP_LOG_FILENAME": os.devnull,
            **(env or {}),
        })
        records = [json.loads(line) for line in report]

    def of_type(name):
        return [record for record in records if record["type"] == name]

    assert not of_type("unchecked"), of_type("unchecked")
    devices = {(totals["instance"], totals["device"]): totals for totals in of_type("totals")}
    assert devices, f"the layer saw no device in {command}"
    return Result(output,
                  [finding for finding in of_type("finding") if finding["severity"] != "info"],
                  max(len(totals["families_used"]) for totals in devices.values()),
                  sum(totals["transfers"] for totals in devices.values()))


@contextlib.contextmanager
def display(*options):
    """Starts an X server, and gives the environment that leads to it."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
               "-screen", "0", "640x640x24", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield {"DISPLAY": f":{int(server.stdout.readline())}"}
        finally:
            server.terminate()
