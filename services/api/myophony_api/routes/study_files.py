"""The pages and tables that both kinds of study hand out.

They are made anew for each request: a cached copy would outlive a participant's deletion.
"""

from fastapi import Response
from fastapi.responses import HTMLResponse

from myophony_api.routes.reports import REPORT_POLICY


class CsvResponse(Response):
    media_type = "text/csv"


def page(html: str) -> HTMLResponse:
    return HTMLResponse(html, headers={"content-security-policy": REPORT_POLICY})


def table(csv: str, name: str) -> CsvResponse:
    return CsvResponse(csv, headers={"content-disposition": f'attachment; filename="{name}"'})
