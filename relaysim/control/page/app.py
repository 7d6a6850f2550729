"""The page, and the API behind its guard."""

from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from relaysim.bench.commands import BenchCommands
from relaysim.control.api import build_app
from relaysim.control.page.access import OTHER_SITE, PageAccess

_PAGE = Path(__file__).with_name("static")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}


def build_page_app(commands: BenchCommands, access: PageAccess) -> web.Application:
    files = {f"/{path.relative_to(_PAGE).as_posix()}": path for path in _PAGE.rglob("*") if path.suffix in _TYPES}
    files["/"] = _PAGE / "index.html"
    contents = {route: (path.read_bytes(), _TYPES[path.suffix]) for route, path in files.items()}

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        arrived_at = request.get_extra_info("sockname", ("",))[0]
        if reason := access.foreign(request.headers.get("Host", ""), request.headers.get("Origin"), arrived_at):
            return web.json_response({"error": reason}, status=403)
        # The page's own files hold no secret, and it needs them to ask for the token.
        if request.path in contents:
            return await handler(request)
        # A browser sends no Origin for another site's image or frame, which could still keep the daemon streaming.
        if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
            return web.json_response({"error": OTHER_SITE}, status=403)
        if not access.admits(request.headers.get("Authorization", "")):
            message = "the token is missing or wrong; send it as `Authorization: Bearer TOKEN`"
            return web.json_response({"error": message}, status=401, headers={"WWW-Authenticate": "Bearer"})
        return await handler(request)

    async def page_file(request: web.Request) -> web.Response:
        body, content_type = contents[request.path]
        return web.Response(body=body, content_type=content_type, charset="utf-8")

    async def add_headers(_: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(_HEADERS)

    app = build_app(commands, guard)
    app.on_response_prepare.append(add_headers)
    for route in contents:
        app.router.add_get(route, page_file)
    return app
