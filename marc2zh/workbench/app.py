"""Make the application. It answers only under its own name, and takes changes only from its own pages."""

from flask import Flask, Response, abort, request, send_file
from flask.typing import ResponseReturnValue as Reply
from werkzeug.exceptions import HTTPException

from marc2zh.errors import Marc2zhError
from marc2zh.preview.page import TEMPLATES
from marc2zh.workbench.pages import Pages, StillReading, render
from marc2zh.workbench.workspace import MOST_BYTES, TOO_LARGE, Workspace

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_SAID = {
    403: "The workbench answers only at its own address, and takes changes only from its own pages.",
    404: "There is no such page. The export may have been opened in another workspace.",
    413: TOO_LARGE,
    500: "The workbench met a fault of its own. The terminal has the particulars; please report it.",
}
# No record that is typed is longer.
_MOST_FORM_BYTES = 20 << 20


def create_app(workspace: Workspace, port: int, profiles: tuple[str, ...] = ()) -> Flask:
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES, MAX_FORM_MEMORY_SIZE=_MOST_FORM_BYTES)
    hosts = [f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")]

    @app.before_request
    def guard() -> None:
        """Another site's page can send a form here, or point its own name at this machine."""
        host = request.headers.get("Host", "").lower()
        if host not in hosts or (request.method == "POST" and request.headers.get("Origin") != f"http://{host}"):
            abort(403)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(StillReading)
    def show_progress(reading: StillReading) -> Reply:
        if request.method == "POST":
            return render("fault.html", words="The export is being read again. Go back, and send this once more."), 409
        return render("reading.html", reading=reading.index)

    @app.errorhandler(Marc2zhError)
    def show_fault(error: Marc2zhError) -> Reply:
        return render("fault.html", words=str(error)), 400

    @app.errorhandler(HTTPException)
    def show_refusal(error: HTTPException) -> Reply:
        return render("fault.html", words=_SAID.get(error.code or 500, error.description)), error.code or 500

    @app.get("/page.css")
    def shared_style() -> Reply:
        return send_file(TEMPLATES / "page.css")

    Pages(workspace, profiles).add_to(app)
    return app
