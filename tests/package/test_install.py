"""The build, installed or packaged, and then used from outside the checkout."""
import re
import shutil
import unittest

from common import BUILD, DEMO, SOURCE, UNOWNED_READ, PackageTest


class Install(PackageTest):
    def install_and_move(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def test_a_moved_install_catches_the_fault_at_its_line(self):
        prefix = self.install_and_move()
        self.assertRegex(self.assert_catches_the_fault(prefix), r"demo\.c:\d+ in upload_then_use")
        self.assertTrue((prefix / "share/man/man1/vkhandoff.1").is_file())
        for path in [*prefix.rglob("*.cmake"), *prefix.rglob("*.json")]:
            self.assertNotIn(str(SOURCE), path.read_text())

    def test_the_loader_finds_an_install_without_the_command(self):
        prefix = self.install_and_move()
        output = self.call(DEMO, "missing-transfer", XDG_DATA_DIRS=str(prefix / "share"),
                           VK_INSTANCE_LAYERS="VK_LAYER_HANDOFF_ownership",
                           VK_HANDOFF_OWNERSHIP_EMULATE_QUEUES="discrete")
        self.assertIn(UNOWNED_READ, output)

    def test_the_command_works_through_a_link_and_names_a_missing_layer(self):
        prefix = self.install_and_move()
        (self.folder / "link").symlink_to(prefix / "bin/vkhandoff")
        self.call(self.folder / "link", "run", DEMO)
        library = next(prefix.rglob("libVkLayer_handoff_ownership.so"))
        library.write_text("no library")
        self.assertIn("no process loaded", self.call(self.folder / "link", "run", DEMO, status=2))
        self.assertIn("does NOT load", self.call(self.folder / "link", "doctor", status=2))
        library.unlink()
        self.assertIn("is not there", self.call(self.folder / "link", "run", DEMO, status=2))

    def test_one_function_gates_a_project(self):
        prefix = self.install_and_move()
        self.call("cmake", "-S", SOURCE / "tests/package/consumer", "-B", "b",
                  f"-DCMAKE_PREFIX_PATH={prefix}", f"-DDEMO={DEMO}")
        self.call("cmake", "--build", "b")
        output = self.call("ctest", "--test-dir", "b", "--output-on-failure", status=8)
        self.assertEqual(dict(re.findall(r"Test +#\d+: (\S+) [. *]+(\w+)", output)), {
            "faulty": "Failed", "faulty-with-expected-output": "Failed", "unit.version": "Passed",
            "correct": "Passed", "awkward-arguments": "Passed", "old-form": "Passed"}, output)
        merged = self.call(prefix / "bin/vkhandoff", "report", *self.folder.glob("b/reports/*"),
                           status=1)
        self.assertIn("5 processes", merged)
        self.call("ctest", "--test-dir", "b/later", "-R", "faulty", status=8)

    def pack(self, generator, pattern):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator,
                  "-B", self.folder)
        return next(self.folder.glob(pattern))

    def test_the_tarball(self):
        self.call("tar", "xf", self.pack("TGZ", "*.tar.gz"))
        self.assert_catches_the_fault(next(self.folder.glob("vkhandoff-*/bin")).parent)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not a Debian system")
    def test_the_deb(self):
        deb = self.pack("DEB", "*.deb")
        depends = self.call("dpkg-deb", "--field", deb, "Depends")
        for package in "libcjson1", "libdw1", "libvulkan1":
            self.assertIn(package, depends)
        self.call("dpkg-deb", "--extract", deb, "root")
        self.assert_catches_the_fault(self.folder / "root/usr")


if __name__ == "__main__":
    unittest.main()
