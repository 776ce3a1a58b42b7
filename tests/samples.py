"""Invented files in each of the formats that people and programs write."""

import csv
import io
import json

import openpyxl

import invented
from ratingcore.formats.orc.feed_columns import COLUMNS

DXT = """<ROOT><INPUT><FIELD fieldname="P" value="12"/><FIELD fieldname="E" value="4"/>
<FIELD fieldname="TL" value="-3"/><SAILS><SAIL SailCode="main"><RECORD>
<FIELD fieldname="Active" value="1"/><FIELD fieldname="MGM" value="2.5"/></RECORD></SAIL>
<SAIL SailCode="jib"><RECORD><FIELD fieldname="JIBLUFF" value="12"/>
<FIELD fieldname="LPG" value="4"/>
</RECORD></SAIL></SAILS></INPUT></ROOT>"""
ORCSC = f"""<event><Cls><ROW><ClassId>A</ClassId><Discards>0</Discards></ROW></Cls>
<Legs><ROW><Distance>2</Distance><Course>90</Course><WindDirection>10</WindDirection>
<CourseId>1</CourseId></ROW></Legs>
<Race><ROW><RaceId>1</RaceId><StartTime>2026-05-09T10:00:00.000Z</StartTime><ClassId>A</ClassId>
<ScoringType>0</ScoringType><CourseId>1</CourseId><Coeff>1</Coeff></ROW></Race>
<Rslt><ROW><Finish>14</Finish><Penalty>20</Penalty><FinishTime>2026-05-09T10:20:00.000Z</FinishTime>
<RaceId>1</RaceId><YID>1</YID><PtsOvl>1.4</PtsOvl></ROW></Rslt>
<Fleet><ROW><YID>1</YID><ClassId>A</ClassId><RMS>{json.dumps(invented.certificate(1))}</RMS></ROW>
</Fleet></event>"""


def joined(rows, delimiter=",", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, **dialect).writerows(rows)
    return out.getvalue()


def workbook(rows, *merged, **other_sheets):
    book = openpyxl.Workbook()
    for name, sheet_rows in {"Sheet": rows, **other_sheets}.items():
        sheet = book[name] if name in book else book.create_sheet(name)
        for row in sheet_rows:
            sheet.append(row)
    for area in merged:
        book.active.merge_cells(area)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def csv_feed(winds=invented.WINDS, **more):
    """An invented certificate in the columns of ORC's CSV feed, with zeros for absent winds."""
    table = invented.certificate(1)["Allowances"]
    cells = {
        "SAILNUMB": "INV 1",
        "C_Type": "DH",
        "Family": "CLUB",
        "VPPYEAR": 2024,
        "MAIN": 30.0,
        "SYM": 0.0,
        **more,
    }
    for key, prefix in {
        "Beat": "UP",
        "Run": "D",
        "CR": "CR",
        **{f"R{a}": f"R{a}" for a in invented.ANGLES},
    }.items():
        cells |= {
            f"{prefix}{w}": v * (w in winds)
            for w, v in zip(invented.WINDS, table[key], strict=True)
        }
    assert set(cells) <= set(COLUMNS.values())
    return joined([cells, cells.values()])


def rms_line():
    table = invented.certificate(1)["Allowances"]
    line = list(f"{'INV00001':17}{'INV 1':12}{'Invented':242}01 03 2012 12:00:00".ljust(1192))
    starts = {
        "Beat": 702,
        "Run": 1143,
        **{f"R{a}": 751 + 49 * n for n, a in enumerate(invented.ANGLES)},
    }
    for row, start in starts.items():
        line[start : start + 49] = "".join(f"{value:6.1f} " for value in table[row][1:-1])
    line[338:345] = " 650.0 "
    return "".join(line) + "0.8745 1.1394\n"


def curves(write, **rows):
    feed = [invented.certificate(n, YachtName=name) for n, name in enumerate(rows)]
    for boat, row in zip(feed, rows.values(), strict=True):
        table = boat["Allowances"]
        boat["Allowances"] = {k: v if k == "WindAngles" else v[1:] for k, v in table.items()} | {
            "CR": row
        }
    return {"certificates": [write("curves.json", feed).name]}
