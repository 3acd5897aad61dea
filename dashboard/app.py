"""The Dash application: the page's frame, its views and the routes behind them."""

import mimetypes
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

import dash
from dash import html

from . import explore, learn, shell, story
from .server.access import Access, Guard
from .server.callbacks import check_callback_requests
from .server.routes import api
from .server.state import ServerState
from .views import LATER_VIEWS, later_view

# The Windows registry may say text/plain for these, and a browser then refuses them.
_PINNED_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="{icon}">{%css%}{preloads}</head>
<body>
{%app_entry%}
<noscript>Weaklink needs JavaScript.</noscript>
<footer>{%config%}{%scripts%}{%renderer%}<script type="module" src="assets/js/main.js"></script></footer>
</body>
</html>"""


def _preloads() -> str:
    """Otherwise each level of imports waits for the one before it."""
    root = Path(str(files("weaklink.assets")))
    modules = [
        path.relative_to(root)
        for path in sorted(root.glob("js/*/**/*.js"))
        if path.parent.name not in (*LATER_VIEWS, "report")
    ]
    return "".join(f'<link rel="modulepreload" href="assets/{path.as_posix()}">' for path in modules)


def create_app(state: ServerState, access: Access) -> dash.Dash:
    for ending, kind in _PINNED_TYPES.items():
        mimetypes.add_type(kind, ending)
    # Inline, because a browser fetches the icon again each time that the address changes.
    logo = files("weaklink.assets").joinpath("logo.svg").read_text()
    app = dash.Dash(
        __name__,
        requests_pathname_prefix=access.prefix,
        routes_pathname_prefix="/",
        title="Weaklink",
        suppress_callback_exceptions=True,  # Learn's components arrive when it is opened.
        update_title="",
        assets_folder=str(files("weaklink.assets")),
        assets_ignore=r"\.js$",  # main.js imports the modules.
        index_string=_INDEX.replace("{icon}", f"data:image/svg+xml,{quote(logo)}").replace("{preloads}", _preloads()),
    )
    app.layout = html.Div(
        [
            shell.header(),
            html.Main([explore.layout(), *map(later_view, LATER_VIEWS)]),
            story.layout(),
            *shell.overlays(),
        ],
        id="page",
    )
    explore.connect(app)
    learn.connect(app)
    check_callback_requests(app)
    app.server.config["MAX_CONTENT_LENGTH"] = 100_000  # Routes that take more say so.
    app.server.register_blueprint(api(state, access.token), url_prefix="/api")
    app.server.wsgi_app = Guard(app.server.wsgi_app, access)
    return app
