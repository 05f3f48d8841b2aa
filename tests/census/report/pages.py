"""Reading a report's HTML."""

from html.parser import HTMLParser


class Page(HTMLParser):
    """A page's tags, addresses, and the body cells of each table."""

    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.addresses, self.tables = html, set(), [], {}
        self._cell = None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for key, value in attrs if key in ("src", "href")]
        if tag == "table":
            self._rows = self.tables[dict(attrs)["id"]] = []
        elif tag == "tr":
            self._row = []
        elif tag == "td":
            self._cell = ""

    def handle_data(self, data):
        if self._cell is not None:
            self._cell += data

    def handle_endtag(self, tag):
        if tag == "td":
            self._row.append(self._cell)
            self._cell = None
        elif tag == "tr" and self._row:
            self._rows.append(self._row)
