"""Getting a feed from ORC. Nothing else in ratingcore uses the network."""

import re
import time
from collections import Counter
from datetime import date
from pathlib import Path
from urllib.parse import urlencode

import attrs

import ratingcore
from ratingcore.api.rating import read_certificates
from ratingcore.io.download import PassingError, download
from ratingcore.io.given import AnyPath, Held
from ratingcore.io.output import write_atomically
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning

ORC_URL = "https://data.orc.org/public/WPub.dll"
FAMILIES = {"ORC": 1, "DH": 3, "NS": 5}
_PAUSES_SECONDS = (1, 2)


def fetch(
    country: str | None,
    path: AnyPath,
    *,
    family: str = "ORC",
    year: int | None = None,
    ref: str | None = None,
    url: str = ORC_URL,
    timeout: float = 30,
) -> Fleet:
    """Download a country's feed, or one certificate, and save it if it can be read.

    Args:
        country: ORC's three letters for the rating office, such as "FIN". None with `ref`.
        path: The .json file to write. It stays as it is unless a whole feed comes.
        family: "ORC", "DH" for double-handed, or "NS" for non-spinnaker.
        year: The rating year. By default, this year.
        ref: The reference of one certificate, to get that alone.
        url: The address of the service.
        timeout: The longest wait for the service, in seconds. It is tried three times.

    Returns:
        The `Fleet`. Its `notices` say if it is not of the country, family or year asked for.

    Raises:
        InputError: The service does not answer, or its reply is no feed.

    Example:
        >>> ratingcore.fetch("Finland", "FIN.json", url="http://127.0.0.1:8001")
        Traceback (most recent call last):
        ratingcore.model.errors.InputError: "Finland" is no country's code; use three letters...
    """
    path, family, year = Path(path), family.upper(), year or date.today().year
    query = _query(country, family, year, ref)
    if path.suffix.casefold() != ".json" or not path.parent.is_dir():
        raise InputError(f"{path}: name a .json file in a folder that exists")
    address = f"{url}{'&' if '?' in url else '?'}{urlencode(query)}"
    try:
        data, fleet = _with_more_tries(address, str(path), timeout)
        if ref and not fleet.matches(f"ref:{ref}"):
            raise InputError(f"the reply has no certificate {ref}")
    except InputError as error:
        kept = f"{path} is as it was" if path.exists() else "nothing is saved"
        raise InputError(f"{url}: {error.problems[0]}; {kept}") from None
    doubts = [] if ref else _doubts(fleet, str(country).upper(), family, year)
    # A reply that differs from what was asked may be the wrong one, so the old file is kept too.
    if kept_as := write_atomically(
        path, [data], keep_old=bool(doubts or fleet.rejected or fleet.notices)
    ):
        doubts.append(f"The earlier {path} is kept as {kept_as}.")
    return attrs.evolve(fleet, notices=(*fleet.notices, *doubts))


def _query(country: str | None, family: str, year: int, ref: str | None) -> dict[str, object]:
    if (country is None) == (ref is None):
        raise InputError("give either a country or one certificate's reference")
    if country is None:
        return {"action": "DownBoatRMS", "RefNo": ref, "ext": "json"}
    if not re.fullmatch("[A-Za-z]{3}", country):
        raise InputError(f'"{country}" is no country\'s code; use three letters, such as FIN')
    if family not in FAMILIES:
        raise InputError(f'no family is named "{family}"; use one of {", ".join(FAMILIES)}')
    return {
        "action": "DownRMS",
        "CountryId": country.upper(),
        "ext": "json",
        "Family": FAMILIES[family],
        "VPPYear": year,
    }


def _with_more_tries(address: str, name: str, timeout: float) -> tuple[bytes, Fleet]:
    for pause in _PAUSES_SECONDS:
        try:
            return _feed_at(address, name, timeout)
        except PassingError:
            time.sleep(pause)
    return _feed_at(address, name, timeout)


def _feed_at(address: str, name: str, timeout: float) -> tuple[bytes, Fleet]:
    data = download(address, timeout, f"ratingcore/{ratingcore.__version__}")
    if not data.strip(b"\xef\xbb\xbf \r\n"):
        raise PassingError("the reply is empty")
    try:
        return data, read_certificates(Held(name, ".json", data))
    except InputError as error:
        cause = error.problems[0].removeprefix(name).lstrip(",: ").partition(";")[0].rstrip(".")
        raise PassingError(f"the reply is no feed that can be used ({cause})") from None


def _doubts(fleet: Fleet, country: str, family: str, year: int) -> list[str]:
    doubts: list[str] = []
    for field, asked in (("authority", country), ("family", family), ("season", year)):
        found = Counter(getattr(each, field) for each in fleet if getattr(each, field))
        if found and asked not in found:
            usual = found.most_common(1)[0][0]
            doubts.append(warning(f"{asked} was asked for, and the certificates are of {usual}."))
    return doubts
