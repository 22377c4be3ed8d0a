"""A real Zebra on loopback, and clients for it."""

import shutil
import socket
import subprocess
import sys
import urllib.parse
import urllib.request
from contextlib import contextmanager

import pytest
from lxml import etree

from tests.helpers import ROOT

COMMAND = [sys.executable, "-m", "marc2zh"]
needs_zebra = pytest.mark.skipif(
    not (shutil.which("zoomsh") and (shutil.which("zebrasrv") or shutil.which("zebrasrv-2.0"))),
    reason="Zebra and YAZ are not installed",
)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    def __init__(self, process, port):
        self.process, self.port, self.target = process, port, f"127.0.0.1:{port}/holdings"
        self.said = [process.stdout.readline() for _ in range(3)]

    def zoom(self, query, name="B-2", syntax="xml"):
        steps = [f"set preferredRecordSyntax {syntax}", f"set elementSetName {name}", f"connect {self.target}"]
        command = ["zoomsh", *steps, f"search {query}", "show 0 1", "quit"]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=30).stdout

    def hits(self, query):
        return int(self.zoom(query).split(" hits")[0].rpartition(" ")[2])

    def get(self, url):
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=30) as response:
            return response.read()

    def sru(self, query, schema="B-2"):
        """The records found, in canonical XML."""
        asked = {"version": "1.2", "operation": "searchRetrieve", "maximumRecords": 9, "recordSchema": schema}
        answer = etree.fromstring(self.get(f"http://{self.target}?{urllib.parse.urlencode(asked | {'query': query})}"))
        assert answer.find("{*}numberOfRecords") is not None and answer.find("{*}diagnostics") is None
        return [canonical(each[0]) for each in answer.iter("{*}recordData")]


def canonical(node):
    return etree.tostring(node, method="c14n", exclusive=True).decode()


@contextmanager
def served(folder):
    port = free_port()
    command = [*COMMAND, "serve", folder, "--listen", f"127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process, port)
        finally:
            process.terminate()
            process.wait(30)
