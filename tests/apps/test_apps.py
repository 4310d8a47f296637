"""Programs that we did not write give the same output under the layer, and no false message.

docs/real-programs.md says why each message that is expected here is right.
"""
import contextlib
import ctypes
import pathlib
import re
import tempfile
import unittest

from programs import KHRONOS_BELOW, display, run, run_plain


@contextlib.contextmanager
def backdrop(env):
    """A window that never paints itself, so the pixels of one that closes above it stay."""
    xlib = ctypes.CDLL("libX11.so.6")
    xlib.XOpenDisplay.restype = ctypes.c_void_p
    server = ctypes.c_void_p(xlib.XOpenDisplay(env["DISPLAY"].encode()))
    root = ctypes.c_ulong(xlib.XDefaultRootWindow(server))
    zero = ctypes.c_ulong(0)
    window = ctypes.c_ulong(xlib.XCreateSimpleWindow(server, root, 0, 0, 640, 640, 0, zero, zero))
    xlib.XSetWindowBackgroundPixmap(server, window, zero)
    xlib.XMapWindow(server, window)
    xlib.XSync(server, False)
    try:
        yield
    finally:
        xlib.XCloseDisplay(server)


class vkcube(unittest.TestCase):
    FRAMES = 10
    COMMAND = ["vkcube", "--c", str(FRAMES)]

    def last_frame(self, start):
        with tempfile.TemporaryDirectory() as folder:
            with display("-fbdir", folder) as env, backdrop(env):
                result = start(env)
                pixels = pathlib.Path(folder, "Xvfb_screen0").read_bytes()[-640 * 640 * 4:]
        self.assertGreater(len(set(pixels)), 50)
        return result, pixels

    def draws_the_same(self, emulate):
        # With or without the layer, a busy X server may drop the last frame of a client that has
        # already gone. So the two must agree on a picture, but not at the first attempt.
        plain, layered = set(), set()
        for _ in range(8):
            plain.add(self.last_frame(lambda env: run_plain(self.COMMAND, env))[1])
            result, pixels = self.last_frame(lambda env: run(self.COMMAND, emulate, env))
            layered.add(pixels)
            if plain & layered:
                return result
        self.fail("the last frame differs")

    def test_one_family(self):
        for emulate in "off", "discrete":
            result = self.draws_the_same(emulate)
            self.assertEqual((result.ids, result.families, result.transfers), (set(), 1, 0))

    def test_split_present(self):
        result = self.draws_the_same("split-present")
        self.assertEqual((result.ids, result.families, result.transfers),
                         ({"HANDOFF-semaphore-stage"}, 2, self.FRAMES))
        for finding in result.findings:
            self.assertEqual(finding["severity"], "warning")
            self.assertRegex(finding["summary"], r"is acquired by family 3\b")
            self.assertIn("wait with ALL_COMMANDS", finding["fix"])

    def test_the_driver_gets_valid_calls(self):
        with display() as env:
            result = run(self.COMMAND, "split-present", {**env, **KHRONOS_BELOW})
        self.assertNotIn(b"Validation", result.output)


class ffmpeg(unittest.TestCase):
    def filtered(self, filters):
        command = ["ffmpeg", "-init_hw_device", "vulkan=v", "-filter_hw_device", "v",
                   "-f", "lavfi", "-i", "testsrc2=s=128x128:d=0.2",
                   "-vf", f"format=yuv420p,hwupload,{filters},hwdownload,format=yuv420p",
                   "-f", "md5", "-"]
        result = run(command, "discrete")
        self.assertRegex(result.output, rb"^MD5=\w{32}$")
        self.assertEqual(result.output, run_plain(command))
        return result

    def test_libplacebo(self):
        result = self.filtered("libplacebo=w=64:h=64")
        self.assertEqual((result.ids, result.families), (set(), 3))

    def test_vulkan_filters(self):
        result = self.filtered("scale_vulkan=w=64:h=64,hflip_vulkan,avgblur_vulkan")
        self.assertEqual((result.ids, result.families), (set(), 2))


class mpv(unittest.TestCase):
    def screenshot(self, start, output):
        devices = run_plain(["mpv", "--no-config", "--vulkan-device=help"]).decode()
        lavapipe = re.search(r"'(llvmpipe[^']*)'", devices)[1]
        command = ["mpv", "--no-config", f"--vo={output}", "--gpu-api=vulkan",
                   "--gpu-context=x11vk", "--gpu-sw", f"--vulkan-device={lavapipe}", "--untimed",
                   "--keep-open", "--no-osc", "--osd-level=0", "--dither-depth=no",
                   f"--script={pathlib.Path(__file__).with_name('screenshot.lua')}",
                   "av://lavfi:testsrc2=s=128x128:d=0.2"]
        with tempfile.TemporaryDirectory() as folder, display() as env:
            picture = pathlib.Path(folder, "window.png")
            return start(command, {**env, "SCREENSHOT": str(picture)}), picture.read_bytes()

    def plays_the_same(self, output):
        _, expected = self.screenshot(run_plain, output)
        result, picture = self.screenshot(lambda command, env: run(command, "discrete", env),
                                          output)
        self.assertTrue(picture == expected, "the screenshots differ")
        return result

    def test_gpu(self):
        result = self.plays_the_same("gpu")
        self.assertEqual((result.ids, result.families), (set(), 2))

    def test_gpu_next(self):
        result = self.plays_the_same("gpu-next")
        self.assertEqual((result.ids, result.families), (set(), 2))


if __name__ == "__main__":
    unittest.main()
