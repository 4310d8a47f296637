"""What the tests of installing share."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["SOURCE_DIR"])
BUILD = Path(os.environ["BUILD_DIR"])
DEMO = BUILD / "bin/vkhandoff-demo"
UNOWNED_READ = "VUID-vkQueueSubmit-pSubmits-02808"

# Only the copy under test may supply the layer.
os.environ.pop("VK_ADD_LAYER_PATH", None)


class PackageTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="vkhandoff test ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def call(self, *command, status=0, **variables):
        """Returns stdout and stderr together."""
        done = subprocess.run([str(word) for word in command], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              env={**os.environ, **variables})
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def assert_catches_the_fault(self, prefix):
        """Returns what the faulty run printed."""
        gate = [prefix / "bin/vkhandoff", "run", "--emulate", "discrete", "--", DEMO]
        clean = self.call(*gate, "correct", VK_LOADER_DEBUG="layer")
        self.assertIn("passed: no findings", clean)
        self.assertRegex(clean, rf"Loading layer library {prefix}/\S*libVkLayer_handoff")
        faulty = self.call(*gate, "missing-transfer", status=1)
        self.assertIn(UNOWNED_READ, faulty)
        return faulty
