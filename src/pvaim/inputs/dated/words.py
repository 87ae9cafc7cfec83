"""The words by which headings speak of time, in the main European languages."""

import re

from pvaim.inputs.table.table import plain_name


class Words:
    """Patterns, a space apart, for whole words of a plain heading; * is any letters, _ a space."""

    def __init__(self, patterns: str) -> None:
        either = "|".join(patterns.split()).replace("*", r"\w*").replace("_", " ")
        self._source = rf"\b(?:{either})\b"

    def __call__(self, heading: str) -> bool:
        return re.search(self._source, plain_name(heading[:300])) is not None

    def found(self, heading: str) -> tuple[str, ...]:
        return tuple(re.findall(self._source, plain_name(heading[:300])))


def names_unit(heading: str) -> bool:
    """A heading such as kWh per hour speaks of time but holds none."""
    return re.search("(?i)wh|kw|watt", heading) is not None


START = Words(
    "start* *start *begin* from von ab van vanaf fra fran od debut desde inicio inizio dalle dal"
    " alku* alkaa anfang poczat* zacatek kezd*"
)
END = Words(
    "end ends ending ende end(?:time|date|datum|zeit*|uhrzeit) *periodend to until bis tot til till"
    " do fin hasta fim fine alle eind* loppu* paatty* slut* koniec konec he settlementdate"
)
TIME = Words(
    "*time* *date* *datum* *zeit* *tijd* tid* dato* data fecha* hora* heure* ora *aika* czas* cas"
    " period* ts epoch unix* *utc start end from to day dag dia jour tag giorno mtu stamp"
)
# Stamps that tell when a row was written, not what it measured.
BOOKKEEPING = Words(
    "revis* creat* modifi* updated? registrer* registered publi* issued download* geldig erstellt*"
    " aktualis* exported billing bill ricezione"
)
HOUR = Words(
    "hours? hr he h hora heure ora ore stunde uur time timme tunti godz* hodina uhrzeit zeit tid"
)
PERIOD = Words("period* interval* slot quarter* cuarto* quarto viertelstunde kwartier sp position")
MINUTE = Words("min minutes? minuto minuut")
DAY = Words("day dia jour tag giorno dag dzien paiva")
MONTH = Words("month mes mois monat mese maand maned manad miesiac kuukausi")
YEAR = Words("year ano annee jahr anno jaar ar rok vuosi")
DURATION = Words(
    "duration dauer duree duracion durata duur interval* resol* pas step length granularity"
)
