"""Plants one mistake at a time in correct programs, and asserts which ones go unnoticed.

docs/mutation.md explains each survivor.
"""
import os
import re
import tempfile
import unittest

from programs import DRIVERS, KHRONOS_BELOW, LAYER, LAYER_DIR, Setup, display, run

ABOVE = {
    "VK_LAYER_PATH": f"{os.environ['MUTATOR_DIR']}:{LAYER_DIR}",
    "VK_INSTANCE_LAYERS": f"VK_LAYER_HANDOFF_test_mutator:{LAYER}",
}


class MutationTest(unittest.TestCase):
    def survivors(self, command, emulate, env, every_occurrence=False, only_errors=False):
        env = {**ABOVE, **env}
        with tempfile.NamedTemporaryFile("r") as listing:
            unmutated = run(command, emulate, {**env, "MUTANT_LIST": listing.name})
            mutants = listing.read().splitlines()
        self.assertGreater(unmutated.transfers, 0)
        if every_occurrence:
            mutants = {re.sub(r" #\d+", "", name) for name in mutants}

        survivors = set()
        for name in sorted(mutants):
            findings = run(command, emulate, {**env, "MUTANT": name}).findings
            new = {finding["id"] for finding in findings
                   if finding["severity"] == "error" or not only_errors} - unmutated.ids
            print(f"{name:45} {' '.join(sorted(new)) or 'SURVIVED'}")
            if not new:
                survivors.add(name)
        print(f"Caught {len(mutants) - len(survivors)} of {len(mutants)}.")
        return len(mutants), survivors


class renderer(MutationTest):
    def test_is_correct(self):
        # lavapipe leaks when it is unloaded, with no layer at all.
        env = {**KHRONOS_BELOW, "LSAN_OPTIONS": "detect_leaks=0"}
        result = run([os.environ["RENDERER"]], "discrete", env)
        self.assertEqual((result.ids, result.families, result.transfers), (set(), 3, 11))
        self.assertEqual(result.output, b"")

    def test_mutants(self):
        count, survivors = self.survivors([os.environ["RENDERER"], "--unverified"], "off",
                                          {"VK_DRIVER_FILES": os.environ["TEST_DRIVER"]})
        self.assertEqual(count, 140)
        self.assertEqual(survivors, {
            "submit 1 wait 1 #1 narrow-stage", "submit 1 wait 1 #2 narrow-stage",
            "submit 2 wait 0 #1 narrow-stage", "submit 2 wait 0 #2 narrow-stage",
        })


class engine(MutationTest):
    def test_is_correct(self):
        for driver in DRIVERS:
            setup = Setup(driver, "discrete", {"observe_shaders": "true"}, khronos="below")
            result = setup.run([os.environ["ENGINE"]])
            self.assertEqual((result.ids, result.families, result.transfers), (set(), 3, 16))
            self.assertEqual(result.output, b"4 of 4 pictures arrived intact.\n")
            self.assertEqual(result.totals[0]["observed"], 8)

    def test_only_observation_tells_its_twin_apart(self):
        for observe, errors in ("false", []), ("true", ["HANDOFF-use-after-release"]):
            result = Setup(emulate="discrete", settings={"observe_shaders": observe}).run(
                [os.environ["ENGINE"], "material-too-soon"])
            self.assertEqual([finding["id"] for finding in result.findings], errors)

    def test_mutants(self):
        count, survivors = self.survivors(
            [os.environ["ENGINE"]], "discrete",
            {"VK_HANDOFF_OWNERSHIP_OBSERVE_SHADERS": "true",
             "VK_DRIVER_FILES": os.environ["SWIFTSHADER_MANIFEST"]}, only_errors=True)
        self.assertEqual(count, 193)
        self.assertEqual(len(survivors), 11)
        self.assertEqual({name.split()[-1] for name in survivors}, {"narrow-stage"})


class vkcube(MutationTest):
    def test_mutants(self):
        # It records the same barriers for each swapchain image, and the driver chooses the images.
        with display() as env:
            count, survivors = self.survivors(["vkcube", "--c", "6"], "split-present", env,
                                              every_occurrence=True)
        self.assertEqual(count, 13)
        self.assertEqual(survivors, {"present 3 wait 0 drop"})


if __name__ == "__main__":
    unittest.main()
