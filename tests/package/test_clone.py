"""What is committed builds by itself, with none of the optional libraries."""
import os
import sys
import unittest

from common import SOURCE, PackageTest


class Clone(PackageTest):
    def test_a_clone_builds_installs_and_catches_the_fault(self):
        self.call("git", "clone", "--quiet", SOURCE.as_uri(), "clone")
        output = self.call("cmake", "-S", "clone", "-B", "build", "-DVKHANDOFF_LIBDW=OFF",
                           "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_INSTALL_LIBDIR=lib/multi-arch")
        self.assertIn("Without libdw", output)
        cache = (self.folder / "build/CMakeCache.txt").read_text()
        for needless in "CMOCKA", "GLSLANG", "VULKAN_LOADER", "Python":
            self.assertNotIn(needless, cache)

        self.call("cmake", "--build", "build", "--parallel", os.cpu_count())
        self.assert_catches_the_fault(self.folder / "build")
        self.call("cmake", "--install", "build", "--prefix", self.folder / "prefix")
        faulty = self.assert_catches_the_fault(self.folder / "prefix")
        self.assertRegex(faulty, r"at vkhandoff-demo\+0x[0-9a-f]+")
        self.assertIn("no libdw", faulty)


if __name__ == "__main__":
    if not (SOURCE / ".git").exists():
        print("The source is not a git checkout.")
        sys.exit(77)
    unittest.main()
