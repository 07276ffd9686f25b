"""A real JupyterLab on 127.0.0.1, in headless Chromium, for tests and the benchmark."""

import json
import os
import secrets
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from importlib.util import find_spec

PATIENCE_MS = 180_000
"""Generous, since the first widget of an installation compiles the techniques."""

_KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
_BLANK = json.dumps({"cells": [], "metadata": _KERNEL, "nbformat": 4, "nbformat_minor": 5})
_SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}
_PAGE = {
    "buildAvailable": False,
    "buildCheck": False,
    "disabledExtensions": {"@jupyterlab/extensionmanager-extension": True},
}
_SERVER = [
    "--no-browser",
    "--allow-root",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.port=0",
    "--ServerApp.terminals_enabled=False",
    "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_SLOW_SOCKET = """
window.delayMs = 0;
window.receivedBytes = 0;
const later = (work) => (window.delayMs ? setTimeout(work, window.delayMs) : work());
window.WebSocket = class extends WebSocket {
  send(data) { later(() => super.send(data)); }
  set onmessage(receive) {
    super.onmessage = (event) => {
      window.receivedBytes += event.data.byteLength ?? event.data.length;
      later(() => receive?.(event));
    };
  }
};
"""


def what_is_missing():
    """Why JupyterLab cannot be driven here, or an empty string."""
    absent = [name for name in ("anywidget", "jupyterlab", "playwright") if not find_spec(name)]
    absent += [] if shutil.which("chromium") else ["chromium"]
    return f"needs {', '.join(absent)}" if absent else ""


@contextmanager
def jupyterlab(folder):
    """Serve `folder`, and give a `Lab`. The server's own files go in a hidden folder there."""
    with _server(folder) as address, chromium() as browser:
        yield Lab(folder, address, browser)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=_BROWSER
        )
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def stopped(process):
    os.kill(process, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(process, signal.SIGCONT)


class Lab:
    def __init__(self, folder, address, browser):
        self.folder, self.address, self.browser = folder, address, browser

    @contextmanager
    def notebook(self, pixel_ratio=1):
        """A new notebook with a kernel of its own."""
        name = f"{secrets.token_hex(4)}.ipynb"
        (self.folder / name).write_text(_BLANK)
        with self.browser.new_context(
            viewport={"width": 1280, "height": 1000}, device_scale_factor=pixel_ratio
        ) as context:
            context.set_default_timeout(PATIENCE_MS)
            context.add_init_script(_SLOW_SOCKET)
            notebook = Notebook(context.new_page())
            notebook.open(self.address.replace("/?", f"/doc/tree/{name}?"))
            try:
                yield notebook
            finally:
                notebook.panel("panel.sessionContext.shutdown()")


class Notebook:
    def __init__(self, page):
        self.page = page
        self.requests, self.errors = [], []
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(error.stack))

    def open(self, address):
        self.page.goto(address)
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
            " === 'idle' && !document.querySelector('#jupyterlab-splash')"
        )
        self.page.evaluate("jupyterapp.shell.collapseLeft()")

    def panel(self, script, value=None):
        """Evaluate JavaScript in which `panel` is the notebook's panel."""
        return self.page.evaluate(
            f"async (value) => {{ const panel = jupyterapp.shell.currentWidget; await {script}; }}",
            value,
        )

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }",
            [name, arguments],
        )

    def run(self, code, wait=True):
        """Run `code` in a new last cell, and return what it printed."""
        outputs = self.page.evaluate(
            """async ([source, wait]) => {
              const notebook = jupyterapp.shell.currentWidget.content;
              const cell = notebook.model.sharedModel.addCell({ cell_type: "code", source });
              notebook.activeCellIndex = notebook.widgets.length - 1;
              const running = jupyterapp.commands.execute("notebook:run-cell");
              if (wait) await running;
              return cell.getOutputs();
            }""",
            [code, wait],
        )
        for output in outputs:
            if output["output_type"] == "error":
                raise RuntimeError("\n".join(output["traceback"]))
        return "".join("".join(out["text"]) for out in outputs if out.get("name") == "stdout")

    def value(self, expression):
        """The value of a Python expression, as a later cell sees it."""
        return json.loads(self.run(f"import json; print(json.dumps({expression}))"))

    def cells(self):
        """The kind, the source and the execution count of each."""
        cells = self.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        return [(cell["cell_type"], cell["source"], cell.get("execution_count")) for cell in cells]

    def empty(self):
        self.command("notebook:select-all")
        self.command("notebook:delete-cell")

    def delay(self, round_trip_ms):
        """Hold back every message to and from the kernel."""
        self.page.evaluate("(ms) => { window.delayMs = ms / 2; }", round_trip_ms)

    def theme(self, name):
        self.command("apputils:change-theme", theme=name)
        self.page.wait_for_selector(f"body[data-jp-theme-name='{name}']", state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")


@contextmanager
def _server(folder):
    own = folder / ".jupyter"
    for plugin, settings in _SETTINGS.items():
        path = own / "settings" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))
    (own / "labconfig").mkdir()
    (own / "labconfig" / "page_config.json").write_text(json.dumps(_PAGE))
    token = secrets.token_hex(16)
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(own),
        "JUPYTER_DATA_DIR": str(own / "data"),
        "JUPYTER_RUNTIME_DIR": str(own / "runtime"),
        "JUPYTERLAB_SETTINGS_DIR": str(own / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(own / "workspaces"),
        "IPYTHONDIR": str(own / "ipython"),
    }
    log = own / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *_SERVER],
            cwd=folder,
            env=environment,
            stdout=output,
            stderr=output,
        )
    try:
        yield f"http://127.0.0.1:{_port(server, own / 'runtime', log)}/?token={token}"
    finally:
        server.terminate()
        server.wait()


def _port(server, runtime, log):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        if "is running at" in log.read_text():
            return json.loads(next(runtime.glob("jpserver-*.json")).read_text())["port"]
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
