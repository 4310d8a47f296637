-- Has mpv save its window at the last frame, and quit.
mp.observe_property("eof-reached", "bool", function(_, reached)
    if reached then
        mp.commandv("screenshot-to-file", os.getenv("SCREENSHOT"), "window")
        mp.command("quit")
    end
end)
