"""What a heading says of the quantity under it, in the main European languages."""

import re
from typing import Literal

from pvaim.inputs.dated.sheet import LABELS
from pvaim.inputs.dated.words import Words

Role = Literal["consumption", "import", "net", "unnamed", "export", "production", "other"]
LOAD_ROLES: tuple[Role, ...] = ("consumption", "import", "net", "unnamed")  # the best first
KWH_PER = {"kwh": 1.0, "wh": 1e-3, "mwh": 1e3}
KW_PER = {"kw": 1.0, "w": 1e-3, "mw": 1e3}

_OTHER = Words(
    "cost* *kosten* cout* coste* custos? kostnad* koszt* price* *preis* prix precio prezzo preco"
    " prijs *pris hinta cena eur euro usd gbp chf sek nok dkk pln pence amount_due importe"
    " importo betrag bedrag (?<!de_)charges? *reactiv* reattiv* reativ* reaktiv* reactief react"
    " blind* biern* loisteho [km]?varh? [km]?vah? induct* indukt* capacit* kapazit* apparent*"
    " aprt schein* volt* spannung tension current(?!_(?:power|consum|usage|load|k?wh?$)) amps?"
    " *temp *temperat* lampotila humid* gas gaz m3 therms? water wasser frequen* hz factor cos pf"
    " co2 carbon max* min minim* *batter* akku* soc fund lag lead eigen* self* autocons*"
    " auto_cons* direkt* direct* percent* piek* peak_demand intensit* per_[km]wh [km]?btu"
    " emissions? propane fuel_oil site_energy jalov* meddo"
)
_EXPORT = Words(
    "export(?!(?:ed)?_data)* *einspeis* eingespeist* feed_?in* fed inject* inyec* inje[ck]*"
    " injecao immess* immiss* *teruglever* teruggelever* return* ret received surplus* excedent*"
    " vertid* oddan* oddaw* uberschuss* ueberschuss* to_(?:the_)?grid ins_netz ruckliefer*"
    " rueckliefer* sold sell myynti eksport* inmat* innmat* dodavka reverse negative? as_kwh exp"
    " bn02 b[12] rev ruckspeis* rueckspeis* outflow oddana vorku_antud betaplal* livrat* εγχυση"
    " *売電* *返送*"
)
_FROM_GRID = Words("received_from_(?:the_)?(?:grid|network|utility)")
_PRODUCTION = Words(
    "generat* generac* produ[ckz]* *produktion* *produksjon* producao *erzeug* opwek* tuotanto"
    " solar* pv yield ertrag vyroba tootmine gg"
)
_IMPORT = Words(
    "import* *bezug* bezogen* afname offtake delivered from_(?:the_)?grid vom_netz grid prelev*"
    " prelie* soutir* pobran* pobor* levering geleverd purchase* bought odber* uttag* uttak"
    " forward positive? imp ae fwd inflow mains vorgust vetelez* prejet* *買電*"
)
_CONSUMPTION = Words(
    "consum* consom* *verbrauch* *verbruik* *forbru[kg]* forbrukning* kulutus zuzyc* spotreb*"
    " fogyaszt* *usage used use *load last lastgang gc cl home house household"
    " tarbimine καταναλωση *使用量* спожив* потреблен*"
)
_NET = Words("net netto nett saldo balance zbilansowan[ae]")
# Codes that tell the direction only beside one another: import, then export.
OPPOSITES = tuple(
    (Words(taken), Words(given))
    for taken, given in (("ai", "ae"), ("ae", "as"), ("del", "rec"), ("bezug", "lieferung"))
)
ENERGY = Words("energ[yi]* *energie*")
POWER = Words("power *leistung puissance potenci* potenza *vermogen effekt teho moc vykon demand")
USED = Words("consum* consom* *verbrauch *verbruik *forbru[kg] forbrukning kulutus *usage used")
# What is not the load where the file also holds something else: an interval's first reading, a
# series after import and export were set off against each other, and one shown for comparison.
SECOND_BEST = Words(
    "(?:start|previous|opening)_read* po_z?bilansow* gesaldeerd* saldiert* (?:last|previous)_year"
    " vorjahr* neighbo* forecast* prognos* prevision* daily_(?:total|usage|consum*)"
)
OPENING = Words("start* *start begin* anfang* opening previous initial")  # of a counter
# What a meter did not measure, and its operator worked out.
ESTIMATE = Words("estim* stimat* *schatz* *schaetz* ersatz* geschat* substitut* anslat* arvio*")
MEAN = Words("average avg mean mittel*")
PEAK = Words("peak spitze*")
WHOLE = Words("*total* gesamt* totaal global mains whole")
DEVICE = Words(
    "device appliance sub_?meter* heat_?pump *warmepumpe *waermepumpe warmtepomp pompe wallbox"
    " charger ev vehicle boiler heater heizstab hvac standby"
)
REGISTER = Words(
    "*stand *standen register reading index cumul* kumul* acumul* counter odometer lectura lettura"
    " leitura lukema stan today daily lifetime"
)
# Parts of one load: tariff bands and phases.
BAND = Words(
    r"[tlpf][1-6] (?:tarif*|rate|tier|zone|strefa|register|phase|fase|mains)_?[1-6abc]"
    r" ht nt hp hc day night ulo overnight"
    r" dag nacht tag natt nat jour nuit (?:off|on|mid|super_off)?_?peak shoulder dal normaal"
    r" normal laag hoog low high hoch* nieder* pleines? creuses? punta llano valle ponta cheias?"
    r" vazio [12]_8_[1-9] gc cl controlled* general* e[1-4] ^[abc](?=_)"
)
UNIT_HEADING = Words("units? uom *einheit* unite unidad* unita eenheid *enhe[dt] yksikko* jednost*")
# A meter calls its export "generation"; these name what the panels made.
PANELS = Words("pv solar* yield ertrag *erzeug*")
NOT_ELECTRICITY = Words("gas gaz m3 therms? ccf water [km]?varh?")
REACTIVE_CODES = ("RI", "RE", "er")
GENERATOR_TITLE = Words("production produktion erzeugung einspeisung injection teruglevering")
QUALITY = Words("*status* qualit* kvalit* laatu estado stato etat flag* notes?")
_UNIT = re.compile(
    r"(?<!/)(?:([km]wh)|(?<![a-z])([km]w|wh)(?![a-z])|(?:^|[\[(_/ ])(w)(?:$|[\])_]| ?[-+\[(]))"
)
_SPELT = (("k(?:ilo ?)?watts?", "kw"), ("mega ?watt", "mw"), ("watts?", "w"))
_OR_REACTIVE = re.compile(r"(?i)(?<=wh)\s?/\s?kvarh?")  # over rows of either kind


def role_of(text: str) -> Role:
    text = _OR_REACTIVE.sub("", text)
    if obis := re.search(r"(?<![\d.])(\d{1,2})\.(?:[5789]|29)\.\d(?![\d.])", text):
        roles: dict[str, Role] = {"1": "import", "2": "export", "16": "net"}
        return roles.get(obis[1], "other")
    if _OTHER(re.sub(r"(?i)\d+[ _-]?min\w*", "", text)) or re.search(r"[$€£%°]|/\s?[kM]Wh", text):
        return "other"
    if re.search(r"\b[RQ][1-4]?[+-](?!\w)", text) or (LABELS(text) and not unit_in(text)):
        return "other"
    if _FROM_GRID(text):
        return "import"
    if _EXPORT(text) or re.search(r"\b[AP]-(?!\w)|(?<!\w)-[AP]\b", text):
        return "export"
    if _PRODUCTION(text):
        return "production"
    if _IMPORT(text) or re.search(r"\b[AP]\+|\+[AP]\b", text):
        return "import"
    if _NET(text):
        return "net"
    return "consumption" if _CONSUMPTION(text) else "unnamed"


def unit_in(text: str) -> str | None:
    """The one unit of energy or power that a text names."""
    plain = re.sub(r"wh ?/ ?h(?![a-z])", "w", text[:300].lower())
    plain = re.sub("квт[ ·*.]?(?:ч|год)", "kwh", plain)
    for spelt, short in _SPELT:
        plain = re.sub(rf"{spelt}([- _]?(?:hours?|stunden?|heures?))", f"{short}h", plain)
        plain = re.sub(spelt, short, plain)
    plain = re.sub(r"(?<![a-z])([km])[ _]w", r"\1w", plain)
    plain = re.sub(r"w[ _·.*/-]h(?:rs?)?(?![a-z])", "wh", plain)
    plain = re.sub(r"(?<=[a-z]{3})(?<!k)(kw|wh)$", r" \1", plain)
    units = {"".join(groups) for groups in _UNIT.findall(plain)}
    return units.pop() if len(units) == 1 else None


def is_unit(text: str) -> bool:
    return text.lower().strip("[]() ") in KWH_PER | KW_PER
