"""Ways to write a race and to read its results."""


def column(results, name="corrected_seconds"):
    return {result.name: getattr(result, name) for result in results.races[0].results}


def own_numbers(kind, **numbers):
    return {"entries": [{"name": name, kind: number} for name, number in numbers.items()]}


def points(results, race=0):
    return {result.name: result.points for result in results.races[race].results}


def standings(results):
    return [(row.name, row.place, row.points) for row in results.series]


def timed(**seconds):
    return {name: {"elapsed": time} for name, time in seconds.items()}


def questions(result):
    """Every open question, as one text."""
    return " ".join(map(str, result.questions))


def set_aside(result):
    """The headers and the row numbers that are set aside, in every sheet."""
    headers = [c.header for sheet in result.reading for c in sheet.columns if c.read_as == "note"]
    return headers + [each.row for sheet in result.reading for each in sheet.set_aside]


def notices(results):
    """Every notice, as one text."""
    return " ".join(results.notices)
