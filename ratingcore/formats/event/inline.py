"""The tables and certificates that an event has in place, where it could name a file."""

from typing import Any

from ratingcore.formats.event import entries, finishes
from ratingcore.formats.event.event_file import EntrySpec, FinishSpec
from ratingcore.formats.inline import Inline, are_rows_unlike, tables_in
from ratingcore.io.tables.layout import Layout
from ratingcore.io.toml_values import keys_in_file
from ratingcore.model.spellings import built_in


def _spellings(layout: Layout) -> set[str]:
    names = set(layout.columns.values())
    others = built_in().columns.items()
    return {
        *layout.columns,
        *(key for (job, key), name in others if job in ("", layout.job) and name in names),
    }


def name_inline_files(inline: Inline, data: dict[str, Any]) -> None:
    inline.feeds(data, "certificates")
    inline.table(data, "table")
    inline.table(data, "facts")
    of_entries = are_rows_unlike(keys_in_file(EntrySpec), _spellings(entries.LAYOUT))
    inline.table(data, "entries", when=of_entries)
    of_finishes = are_rows_unlike(keys_in_file(FinishSpec), _spellings(finishes.BY_PLACES))
    for race, prefix in tables_in(data, "races"):
        inline.table(race, "finishes", prefix, when=of_finishes)
        inline.table(race, "predicted", prefix)
        inline.table(race, "weather", prefix)
        inline.document(race, "course", prefix)
    for protest, prefix in tables_in(data, "protests"):
        inline.feed(protest.get("certificate"), "file", f"{prefix}certificate.")
