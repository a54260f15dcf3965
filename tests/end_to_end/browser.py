"""Opens a page in headless Chromium, through its debugging pipe."""

import json
import os
import shutil
import subprocess

from support import unavailable

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--remote-debugging-pipe"]


class Browser:
    def __init__(self, profile):
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        if not program:
            unavailable("chromium is not installed")
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        # Chromium reads commands from descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["timeout", "300", "sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh",
             program, *FLAGS, *as_root, f"--user-data-dir={profile}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.events, self.unread, self.number, self.session = [], b"", 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Network", "Log", "Runtime"):
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.unread:
            more = self.process.stdout.read1()
            assert more, "Chromium has ended"
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        self.number += 1
        message = dict(id=self.number, method=method, params=params, **self.session)
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (reply := self.receive()).get("id") != self.number:
            pass
        return reply["result"]

    def evaluate(self, script):
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        return reply["result"]["value"]

    def seen(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def open(self, path):
        """Returns the page's console messages and its requests for anything but itself."""
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()
        assert self.evaluate("location.href") == path.as_uri()
        urls = [sent["request"]["url"] for sent in self.seen("Network.requestWillBeSent")]
        return (self.seen("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"),
                [url for url in urls if url != path.as_uri() and not url.startswith("data:")])

    def close(self):
        self.session = {}
        self.call("Browser.close")
        self.process.communicate()
