"""Runs whole programs with and without the layer. The environment comes from CTest.

    setup = Setup("swiftshader", emulate="amd", settings={"advice": "true"}, khronos="below")
    result = same_picture(PROGRAMS["mpv-gpu"], setup)
    assert not result.ids and not result.khronos_ids

same_picture() fails unless the program draws what it does on that driver without any layer.
Each of PROGRAMS can also be called with a Setup alone, and run() takes any other command.
"""
import dataclasses
import functools
import json
import os
import pathlib
import re
import signal
import subprocess
import tempfile

from displays import Screen, display, drained, wayland_display

LAYER = "VK_LAYER_HANDOFF_ownership"
LAYER_DIR = os.environ["VK_ADD_LAYER_PATH"]
KHRONOS = "VK_LAYER_KHRONOS_validation"

# Debian's layer. Old loaders order layers by where they find them, new ones by the list.
# It prints to stdout.
KHRONOS_BELOW = {"VK_INSTANCE_LAYERS": f"{LAYER}:{KHRONOS}"}

DRIVERS = ("lavapipe", "swiftshader")
CARDS = ("amd", "nvidia", "intel")


@dataclasses.dataclass
class Result:
    output: bytes
    records: list = dataclasses.field(default_factory=list)  # the whole JSON report
    picture: bytes = b""  # what one of PROGRAMS drew, or its checksum

    def of_type(self, name):
        return [record for record in self.records if record["type"] == name]

    @property
    def totals(self):
        """The last of each device."""
        return list({(totals["instance"], totals["device"]): totals
                     for totals in self.of_type("totals")}.values())

    @property
    def findings(self):
        return [finding for finding in self.of_type("finding") if finding["severity"] != "info"]

    @property
    def ids(self):
        return {finding["id"] for finding in self.findings}

    @property
    def families(self):
        return max(len(totals["families_used"]) for totals in self.totals)

    @property
    def transfers(self):
        return sum(totals["transfers"] for totals in self.totals)

    @property
    def khronos_ids(self):
        said = self.output.decode(errors="replace")
        return set(re.findall(r"Validation (?:Error|Warning): \[ (\S+) \]", said))


@dataclasses.dataclass
class Setup:
    """What a program runs on."""
    driver: str = "lavapipe"
    emulate: str | None = None  # None leaves our layer out
    settings: dict = dataclasses.field(default_factory=dict)  # such as {"advice": "true"}
    khronos: str | None = None  # where the current Khronos layer is: "above" or "below"
    env: dict = dataclasses.field(default_factory=dict)  # has the last word

    @property
    def layers(self):
        """Their names and folders, from the program down."""
        ours = [] if self.emulate is None else [(LAYER, LAYER_DIR)]
        if self.khronos is None:
            return dict(ours)
        theirs = [(KHRONOS, os.environ["CURRENT_KHRONOS_MANIFESTS"])]
        return dict({"above": theirs + ours, "below": ours + theirs}[self.khronos])

    def environment(self):
        env = {"VK_INSTANCE_LAYERS": ":".join(self.layers)}
        if self.driver != "lavapipe":
            env["VK_DRIVER_FILES"] = os.environ[f"{self.driver.upper()}_MANIFEST"]
        if self.khronos:
            env.update(VK_LAYER_PATH=":".join(self.layers.values()), VK_LOADER_DEBUG="layer")
        if self.emulate is not None:
            settings = {"emulate_queues": self.emulate, "log_filename": os.devnull, **self.settings}
            env.update({f"VK_HANDOFF_OWNERSHIP_{key.upper()}": value
                        for key, value in settings.items()})
        return env

    def run(self, command, env=None, meanwhile=None):
        """The program must succeed, and our layer, if it is there, must have seen a device."""
        with tempfile.NamedTemporaryFile("r") as report:
            output, errors = execute(command, {
                **self.environment(), "VK_HANDOFF_OWNERSHIP_JSON_REPORT": report.name,
                **(env or {}), **self.env}, meanwhile)
            result = Result(output, [json.loads(line) for line in report])
        if self.emulate is not None:
            assert not result.of_type("unchecked"), result.of_type("unchecked")
            assert result.totals, f"the layer saw no device in {command}"
        if self.khronos:
            # A loader skips a layer that it cannot load. It inserts the lowest first.
            inserted = re.findall(r'Inserted device layer "?(\w+)', errors.decode(errors="replace"))
            assert inserted[::-1][:len(self.layers)] == list(self.layers), inserted
        return result


def execute(command, env, meanwhile=None):
    """The standard output and error of a program that must succeed.

    meanwhile(process) runs beside it, and returns the status that it should end with."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        with subprocess.Popen(command, env={**os.environ, **env}, stdin=subprocess.DEVNULL,
                              stdout=output, stderr=errors) as process:
            try:
                expected = meanwhile(process) if meanwhile else 0
                process.wait(timeout=120)
            finally:
                process.kill()
        output.seek(0)
        errors.seek(0)
        said = output.read(), errors.read()
    if process.returncode != expected:
        raise AssertionError(f"{command} with {env} ended with {process.returncode}:\n"
                             + b"".join(said).decode(errors="replace"))
    return said


def run(command, emulate, env=None):
    """Any command on lavapipe, under the layer."""
    return Setup(emulate=emulate).run(command, env)


VKCUBE_FRAMES = 10


def vkcube(setup):
    with Screen.open() as screen:
        screen.add_backdrop()
        with drained(screen.env) as env:
            result = setup.run(["vkcube", "--c", str(VKCUBE_FRAMES)], env)
        return dataclasses.replace(result, picture=screen.pixels())


def ffmpeg(filters, setup):
    # FFmpeg's own shaders declare every plane as RGBA. On SwiftShader, planar frames then come out
    # differently in each run, with no layer at all.
    frames = "rgba" if setup.driver == "swiftshader" and "_vulkan" in filters else "yuv420p"
    result = setup.run(["ffmpeg", "-init_hw_device", "vulkan=v", "-filter_hw_device", "v",
                        "-f", "lavfi", "-i", "testsrc2=s=128x128:d=0.2",
                        "-vf", f"format={frames},hwupload,{filters},hwdownload,format={frames}",
                        "-f", "md5", "-"])
    return dataclasses.replace(result, picture=re.search(rb"MD5=\w{32}", result.output)[0])


@functools.cache
def mpv_device(driver):
    listing = Setup(driver).run(["mpv", "--no-config", "--vulkan-device=help"]).output
    return re.search(r"'(.*)' \(GPU 0", listing.decode())[1]


def mpv(video_output, setup):
    # On X, mpv needs VK_KHR_xlib_surface, which SwiftShader lacks.
    context, server = (("waylandvk", wayland_display) if setup.driver == "swiftshader"
                       else ("x11vk", display))
    command = ["mpv", "--no-config", f"--vo={video_output}", "--gpu-api=vulkan",
               f"--gpu-context={context}", f"--vulkan-device={mpv_device(setup.driver)}",
               "--gpu-sw", "--wayland-disable-vsync", "--untimed", "--keep-open", "--no-osc",
               "--osd-level=0", "--dither-depth=no",
               f"--script={pathlib.Path(__file__).with_name('screenshot.lua')}",
               "av://lavfi:testsrc2=s=128x128:d=0.2"]
    with tempfile.TemporaryDirectory() as folder, server() as env:
        picture = pathlib.Path(folder, "window.png")
        result = setup.run(command, {**env, "SCREENSHOT": str(picture)})
        return dataclasses.replace(result, picture=picture.read_bytes())


def still_picture(command, setup, env=None, close=True):
    """For a program that shows one picture until its window is closed, or it is terminated."""
    pictures = []
    with Screen.open() as screen:
        def watch(process):
            pictures.append(screen.await_picture(process))
            if close:
                screen.close_windows()
                return 0
            process.terminate()
            return -signal.SIGTERM

        result = setup.run(command, {**screen.env, **(env or {})}, watch)
    assert pictures[0], f"{command} drew nothing"
    return dataclasses.replace(result, picture=pictures[0])


def through_zink(setup):
    # Zink takes a CPU device only when it is asked for software, and then takes no other.
    on_cpu = not any(card in (setup.emulate or "") for card in CARDS)
    return {"MESA_LOADER_DRIVER_OVERRIDE": "zink", "GALLIUM_DRIVER": "zink",
            "LIBGL_ALWAYS_SOFTWARE": str(int(on_cpu))}


def zink_scenes(setup):
    """glmark2 checks a pixel of each scene against a value of its own."""
    scenes = ["build", "buffer", "desktop", "texture:texture-filter=mipmap"]
    with display() as env:
        result = setup.run(["glmark2", "--validate", *(f"--benchmark={name}" for name in scenes)],
                           {**env, **through_zink(setup)})
    verdicts = re.findall(rb"Validation: (Success|Failure|Unknown)", result.output)
    assert verdicts == [b"Success"] * len(scenes), result.output
    assert re.search(rb"GL_RENDERER: +zink", result.output), result.output
    return dataclasses.replace(result, picture=b" ".join(verdicts))


def zink_frame(setup):
    # Left to end by itself, it may present to a window that has gone, with no layer at all.
    return still_picture(["glmark2", "--size=256x256", "--benchmark=effect2d:duration=120"],
                         setup, through_zink(setup), close=False)


def vkd3d(setup):
    return still_picture(["vkd3d-triangle"], setup)


PROGRAMS = {
    "vkcube": vkcube,
    "ffmpeg-filters": functools.partial(ffmpeg, "scale_vulkan=w=64:h=64,hflip_vulkan"),
    "ffmpeg-libplacebo": functools.partial(ffmpeg, "libplacebo=w=64:h=64"),
    "mpv-gpu": functools.partial(mpv, "gpu"),
    "mpv-gpu-next": functools.partial(mpv, "gpu-next"),
    "zink-scenes": zink_scenes,
    "zink-frame": zink_frame,
    "vkd3d": vkd3d,
}

# These fail with no layer at all.
CANNOT_RUN = {("vkd3d", "swiftshader"): "vkd3d 1.2 needs VK_KHR_shader_draw_parameters"}


@functools.cache
def plain_picture(program, driver):
    return program(Setup(driver)).picture


def same_picture(program, setup):
    """Runs one of PROGRAMS, which must draw what it draws on that driver with no layer."""
    plain = plain_picture(program, setup.driver)
    result = program(setup)
    if result.picture != plain:
        raise AssertionError(f"the picture differs with {setup}")
    return result
