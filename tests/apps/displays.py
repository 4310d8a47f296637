"""Private display servers, and what a test needs to see of the programs on them."""
import contextlib
import ctypes
import os
import pathlib
import selectors
import socket
import subprocess
import tempfile
import threading
import time

SIDE = 640


@contextlib.contextmanager
def display(*options):
    """Starts an X server, and gives the environment that leads to it."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
               "-screen", "0", f"{SIDE}x{SIDE}x24", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield {"DISPLAY": f":{int(server.stdout.readline())}"}
        finally:
            server.terminate()


def x_address(name):
    """The abstract socket of a display such as ":0"."""
    return f"\0/tmp/.X11-unix/X{name[1:]}"


def pass_on(source, sink):
    """Until the source ends. What a sink that has gone would get is dropped."""
    with contextlib.suppress(ConnectionError):
        while (received := socket.recv_fds(source, 1 << 16, 16))[0]:
            data, files = received[:2]
            with contextlib.suppress(ConnectionError):
                sent = socket.send_fds(sink, [data], files) if files else 0
                sink.sendall(data[sent:])
            for file in files:
                os.close(file)


def relay(client, name):
    with client, socket.socket(socket.AF_UNIX) as server:
        server.connect(x_address(name))
        replies = threading.Thread(target=pass_on, args=(server, client))
        replies.start()
        pass_on(client, server)
        server.shutdown(socket.SHUT_WR)
        replies.join()


@contextlib.contextmanager
def drained(env):
    """Another way to an X server, which has done all that its clients asked when this ends.

    A busy server drops the requests of a client that has hung up, such as its last frame."""
    relays, (stop, stopped) = [], socket.socketpair()
    with socket.socket(socket.AF_UNIX) as door, stopped, selectors.DefaultSelector() as selector:
        for name in (f":{number}" for number in range(1000, 2000)):
            with contextlib.suppress(OSError):
                door.bind(x_address(name))
                break
        door.listen()
        selector.register(door, selectors.EVENT_READ)
        selector.register(stopped, selectors.EVENT_READ)

        def admit():
            while all(key.fileobj is door for key, _ in selector.select()):
                relays.append(threading.Thread(target=relay, args=(door.accept()[0],
                                                                   env["DISPLAY"])))
                relays[-1].start()

        doorman = threading.Thread(target=admit)
        doorman.start()
        try:
            yield {"DISPLAY": name}
        finally:
            stop.close()
            doorman.join()
            for thread in relays:
                thread.join()


@contextlib.contextmanager
def wayland_display():
    """The same for a Wayland compositor."""
    command = ["weston", "--no-config", "--backend=headless-backend.so", "--shell=kiosk-shell.so",
               "--socket=test", f"--width={SIDE}", f"--height={SIDE}"]
    with tempfile.TemporaryDirectory() as folder:
        env = {"XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "test"}
        with subprocess.Popen(command, env={**os.environ, **env},
                              stderr=subprocess.DEVNULL) as server:
            try:
                while not pathlib.Path(folder, "test").exists():
                    assert server.poll() is None, "weston did not start"
                    time.sleep(0.01)
                yield env
            finally:
                server.terminate()


class ClientMessage(ctypes.Structure):
    """XClientMessageEvent, padded to the size of an XEvent."""
    TYPE = 33
    _fields_ = [("type", ctypes.c_int), ("serial", ctypes.c_ulong), ("sent", ctypes.c_int),
                ("display", ctypes.c_void_p), ("window", ctypes.c_ulong),
                ("message_type", ctypes.c_ulong), ("format", ctypes.c_int),
                ("data", ctypes.c_long * 24)]


def is_picture(pixels):
    return len(set(pixels[::7])) > 50


class Screen:
    """An X server whose pixels can be read."""

    def __init__(self, env, framebuffer):
        self.env, self.framebuffer = env, framebuffer
        self.xlib = ctypes.CDLL("libX11.so.6")
        self.xlib.XOpenDisplay.restype = ctypes.c_void_p
        self.server = ctypes.c_void_p(self.xlib.XOpenDisplay(env["DISPLAY"].encode()))
        self.root = ctypes.c_ulong(self.xlib.XDefaultRootWindow(self.server))

    @classmethod
    @contextlib.contextmanager
    def open(cls):
        with tempfile.TemporaryDirectory() as folder, display("-fbdir", folder) as env:
            screen = cls(env, pathlib.Path(folder, "Xvfb_screen0"))
            try:
                yield screen
            finally:
                screen.xlib.XCloseDisplay(screen.server)

    def read(self):
        self.xlib.XSync(self.server, False)
        return self.framebuffer.read_bytes()[-SIDE * SIDE * 4:]

    def pixels(self):
        pixels = self.read()
        assert is_picture(pixels), "the screen is blank"
        return pixels

    def add_backdrop(self):
        """A window that never paints itself, so the pixels of one that closes above it stay."""
        zero = ctypes.c_ulong(0)
        window = ctypes.c_ulong(self.xlib.XCreateSimpleWindow(self.server, self.root, 0, 0,
                                                              SIDE, SIDE, 0, zero, zero))
        self.xlib.XSetWindowBackgroundPixmap(self.server, window, zero)
        self.xlib.XMapWindow(self.server, window)
        self.xlib.XSync(self.server, False)

    def await_picture(self, process):
        """The first picture that stays. None if the process ends before that."""
        deadline, before = time.monotonic() + 120, None
        while process.poll() is None:
            assert time.monotonic() < deadline, "the program drew nothing"
            pixels = self.read()
            if pixels == before and is_picture(pixels):
                return pixels
            before = pixels
            time.sleep(0.1)
        return None

    def close_windows(self):
        """Asks each to close, as a window manager would."""
        ignored, count = ctypes.byref(ctypes.c_ulong()), ctypes.c_uint()
        windows = ctypes.POINTER(ctypes.c_ulong)()
        self.xlib.XQueryTree(self.server, self.root, ignored, ignored, ctypes.byref(windows),
                             ctypes.byref(count))
        protocols, delete = (self.xlib.XInternAtom(self.server, name, False)
                             for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
        for window in windows[:count.value]:
            event = ClientMessage(ClientMessage.TYPE, window=window, message_type=protocols,
                                  format=32, data=(delete,))
            self.xlib.XSendEvent(self.server, ctypes.c_ulong(window), False, ctypes.c_long(0),
                                 ctypes.byref(event))
        self.xlib.XFree(windows)
        self.xlib.XSync(self.server, False)
