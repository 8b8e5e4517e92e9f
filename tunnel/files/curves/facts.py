"""What the text round a vendor's table states of the fan."""

import math
import re
from collections.abc import Callable
from typing import Any

from tunnel.core.errors import InputError, about, refuse
from tunnel.core.fields import keys
from tunnel.core.readout import ReadLine
from tunnel.core.units import DENSITY, FREQUENCY, NUMBER, POWER
from tunnel.files.curves.columns import ROLES, gives_a_head
from tunnel.files.designs.objects import read_value
from tunnel.files.tables import facts, kinds, plausible
from tunnel.files.tables.claims import Match, Role, match_of
from tunnel.files.tables.facts import Fact
from tunnel.files.tables.headers import Header
from tunnel.files.tables.lexicon import meanings_in, words_of
from tunnel.files.tables.table import Table
from tunnel.files.text import quantities
from tunnel.files.text.numbers import could_be_thousands, digits_of, normalised
from tunnel.parts.base.sections import Circle
from tunnel.parts.datasheet import Datasheet

_SPELLINGS = {
    "name": "model, modele, fan, ventilateur, nom, fan model",
    "rpm": "speed, fan speed, shaft speed, n, vitesse, vitesse de rotation, regime",
    "diameter": "wheel diameter, impeller diameter, fan diameter, d, diametre, diametre de la roue",
    "density": "air density, rho, masse volumique, densite",
    "outlet_area": "section de sortie, outlet",
    "outlet_diameter": "diametre de sortie",
    "inlet_area": "section d entree, inlet",
    "inlet_diameter": "diametre d entree",
    "blade_angle": "pitch, blade pitch, pitch angle, calage, angle de calage",
    "sound_power": "sound power level, lwa, lw, puissance acoustique",
    "max_rpm": "max speed, maximum speed, highest speed, vitesse maximale, vitesse max",
    "motor": "motor power, motor rating, moteur",
    "motor_poles": "poles, number of poles",
    "pressure_kind": "pressure, pression",
    "power_kind": "power, puissance",
    "hub_ratio": "hub",
    "stator": "redresseur, guide vanes",
    "blades": "pales, number of blades, nombre de pales",
    "price": "prix",
    "delivery": "delivery time, lead time, delivery period, delai, livraison, delai de livraison, "
    "lieferzeit",
    "frequency": "supply, supply frequency, mains, mains frequency, frequence, frequenz",
    "max_frequency": "maximum frequency, highest frequency, frequence max",
    "blade_form": "impeller, impeller type, blade type, type of impeller",
    "category": "measurement category, installation category, installation type, test category",
    **dict.fromkeys(("wheel", "rated_on", "incompressible", "motor_efficiency", "currency"), ""),
}
_KEYS = {
    spelling: key
    for key, others in _SPELLINGS.items()
    for spelling in (key.replace("_", " "), *filter(None, others.split(", ")))
}
# Other wordings and languages. They yield to a spelling above, and an odd value is left unused.
_WORDINGS = {
    "name": Role("model", None, "name", "fan"),
    "max_rpm": Role("", None, "highest rpm|highest speed", "fan wheel shaft setpoint", "motor"),
    "rpm": Role("", None, "rpm|speed", "fan wheel shaft nameplate test frequency"),
    "diameter": ROLES["diameter"],
    "density": ROLES["density"]._replace(also="air inlet reference test nameplate fan"),
    "hub_ratio": Role("", None, "hub", "diameter name specific tip"),
    "outlet_diameter": Role("", None, "outlet diameter", "fan"),
    "outlet_area": Role("", None, "outlet area|outlet name", "fan"),
    "inlet_diameter": Role("", None, "inlet diameter", "fan"),
    "inlet_area": Role("", None, "inlet area", "fan"),
    "motor": Role("", None, "motor", "power nameplate name"),
    "price": Role("", None, "price", "fan total"),
}
LIMITS = {
    "rpm": plausible.RPM,
    "max_rpm": plausible.RPM,
    "diameter": plausible.DIAMETER,
    "density": plausible.AIR_DENSITY,
}
_IN_PASSING = re.compile(
    r"(?<![\w.,])(?<!\d )(\d{1,2}[.,' ]\d{3}|\d{2,5}) ?(?:rpm|tr/min|u/min|r/min|1/min|об/мин)\b",
    re.I,
)
_CURRENCIES = {"€": "EUR", "£": "GBP", "euro": "EUR", "euros": "EUR", "zł": "PLN", "kč": "CZK"}
_CURRENCY = re.compile(
    r"[A-Z]{0,2}[$€£¥₹₽]|(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])|(?i:euros?|zł|kč|руб)"
)
_RATING = re.compile(r"(?<![\w.,])(\d[\d.,/]*) ?(kW|W|hp|ch|CV|кВт)(?![a-z])", re.IGNORECASE)
_POLES = re.compile(r"(?<![\d.,])(\d{1,2})[ -]?(?:p|p[oô]les?|polig|pol[oi]s?)\b", re.IGNORECASE)
_HERTZ = re.compile(r"(?<![\d.,/-])(\d{1,3}(?:[.,]\d+)?) ?(?:hz|hertz)\b", re.IGNORECASE)
_LOWEST_OCTAVE = 63.0  # Hz
_LIQUID_DENSITY = plausible.Plausible(
    "a liquid's density", DENSITY, 500.0, 2000.0, "Check its unit."
)
_BLADE_FORMS = {
    "forward_curved": r"forward|sirocco|vorwärts|[aà] action",
    "backward_inclined": r"backward.?inclined|radial.?(blade|tip)",
    "backward_curved": r"backward|a[ie]ro?foil|rückwärts|[aà] réaction",
}
# The weeks in each unit of a delivery time. Working days come before days, since they hold them.
_WEEKS_IN = {
    r"working|business|ouvr|arbeits|werk": 1 / 5,
    r"\b(days?|jours?|tage?n?)\b": 1 / 7,
    r"\b(weeks?|wks?|semaines?|wochen?)\b": 1.0,
    r"\b(months?|mois|monate?n?)\b": 52 / 12,
}
_PERIOD = re.compile(r"(?:\D*\d{1,3} ?(?:-|to|à|bis) ?|\D*)(\d{1,3}(?:[.,]\d)?)(?![\d./-])(\D*)")
Stated = dict[str, Any]


def stated_in(table: Table) -> Stated:
    """Return what the text round a table states.

    That is a `Datasheet`'s arguments, and any "hub_diameter".
    """
    found: Stated = {}
    every = facts.facts_in(table)
    read: dict[Fact, list[str]] = {}
    for spelt in (True, False):
        for fact in every:
            for key, value in _stated(table, fact, found, spelt=spelt).items():
                if value is not None:
                    if found.setdefault(key, value) != value and spelt:
                        raise facts.stated_twice(fact)
                    read.setdefault(fact, []).append(key.replace("_", " "))
    lines = {fact.line for fact in read}
    table.facts = [
        one.listed(", ".join(read.get(one, [])) or None) for one in every if one.line in lines
    ]
    if "rpm" not in found and "max_rpm" not in found:
        found |= _speed_in_title(table)
    return found


def _stated(table: Table, fact: Fact, so_far: Stated, *, spelt: bool) -> Stated:
    header = Header(fact.name)
    if known := _KEYS.get(" ".join(words_of(header.name))):
        with about(fact.place):
            return _read(table, known, fact) if spelt else {}
    for key, role in () if spelt else _WORDINGS.items():
        if key not in so_far and match_of(header, role) == Match.WHOLLY:
            try:
                return _read(table, key, fact)
            except InputError as error:
                if key in LIMITS and fact.value[:1].isdigit() and "not a unit" not in str(error):
                    raise InputError(f"{fact.place}: {error}") from None
    return {}


def _read(table: Table, key: str, fact: Fact) -> Stated:
    value = fact.value
    if key in _READERS:
        return _READERS[key](table, fact)
    if key in ("rpm", "max_rpm") and (hertz := _hertz(fact)) and not speeds_named(value):
        return {key.replace("rpm", "frequency"): hertz}
    if key == "density" and gives_a_head(table):
        return {key: facts.read_fact(table, fact, _LIQUID_DENSITY)}
    if key in LIMITS:
        return {key: facts.credible(table, facts.with_unit(fact, LIMITS[key]), LIMITS[key])}
    if key.endswith("_area") and re.search(r"[x×]\s*\d", value):
        return {key: math.prod(quantities.sides(value))}
    if key.endswith("let_diameter"):
        across = facts.credible(
            table, facts.with_unit(fact, plausible.DIAMETER), plausible.DIAMETER
        )
        return {key.replace("diameter", "area"): Circle(across).area}
    return {key: _plain_value(table, key, fact)}


def _plain_value(table: Table, key: str, fact: Fact) -> Any:
    spec, value = keys(Datasheet)[key].spec, fact.value
    value = value if key == "name" else re.split(r",\s+(?=\D)", value)[0]
    if spec.form != "quantity":
        return read_value(value, spec)
    value = re.sub(r"(?i)\s*dB\s*(\(A\)|A)?$", "", value)
    if re.fullmatch(r"[-\d., ]+", value) and (unit := Header(fact.name).unit(spec.dimension)):
        value += f" {unit}"
    return quantities.parse(value, spec.dimension, decimal=table.decimal_for())


def _speed_in_title(table: Table) -> Stated:
    titles = {row.line: table.sheet.as_typed(row) for row in table.remarks}
    named = {
        line: speeds
        for line, text in titles.items()
        if (speeds := speeds_named(text))
        if not meanings_in(text[: text.find(":") + 1] or "") & {"motor", "highest", "lowest"}
        if not re.search(
            r"(?i)\b(max\w*|up to|motor|moteur)\.? (speed )?(of |at )?\d[\d.,]* ?(rpm|tr)", text
        )
    }
    if len(speeds := set().union(*named.values())) != 1:
        return {}
    rpm, line = speeds.pop(), min(named)
    table.notes.append(f"Its shaft speed, {rpm:g} rpm, is read from its title.")
    table.facts.append(ReadLine(line, titles[line], "rpm"))
    return {"rpm": rpm}


def speeds_named(text: str) -> set[float]:
    """Return the shaft speeds in text such as "K8 at 1,450 rpm".

    No fan turns at 1.45 rpm, so a mark there groups thousands.
    """
    return {float(re.sub(r"\D", "", one)) for one in _IN_PASSING.findall(normalised(text[:1000]))}


def with_hub_ratio(stated: Stated, given: Datasheet) -> Stated:
    if "hub_diameter" not in stated:
        return stated
    wheel = stated.get("diameter", given.diameter)
    refuse(wheel is None, "its hub's size needs the wheel's diameter beside it")
    rest = {key: value for key, value in stated.items() if key != "hub_diameter"}
    return {"hub_ratio": stated["hub_diameter"] / wheel} | rest


def title_of(table: Table) -> str:
    """Return the last line of plain text above a table."""
    above = [row for row in table.remarks if row.line < table.first_line and not row.comment]
    titles = [row for row in above if len(row.cells) == 1 and not list(facts.facts_on(table, row))]
    return titles[-1].text(0) if titles else ""


def _delivery(_: Table, fact: Fact) -> Stated:
    """Read a delivery time, in weeks: the longer end of "6 to 8 weeks". A date is left unread."""
    period = _PERIOD.fullmatch(normalised(fact.value).replace("–", "-"))
    for unit, weeks in _WEEKS_IN.items() if period else ():
        if period and re.search(unit, period[2].strip() or fact.name, re.IGNORECASE):
            return {"delivery": round(weeks * float(period[1].replace(",", ".")), 1)}
    return {}


def _price(table: Table, fact: Fact) -> Stated:
    """Read a price and its currency. No price has three decimals, so 3.100 is thousands."""
    money = _CURRENCY.search(fact.value) or _CURRENCY.search(fact.name.partition("(")[2])
    amount = normalised(_CURRENCY.sub(" ", fact.value)).removesuffix(",-").removesuffix(".-")
    amount = re.split(r",? (?=[^\d\s])", amount)[0] if money else amount
    if could_be_thousands(digits_of(amount)):
        amount = re.sub("[.,]", "", amount)
    currency = money and _CURRENCIES.get(money[0].lower(), money[0])
    return {"price": quantities.parse(amount, NUMBER), "currency": currency}


def _motor(table: Table, fact: Fact) -> Stated:
    """Read a motor, as in "4 kW, 4 pole, IE3". A frame size alone says nothing that is used."""
    text = facts.with_unit(fact, plausible.MOTOR) if Header(fact.name).unit(POWER) else fact.value
    rating, poles = _RATING.search(normalised(text)), _POLES.search(fact.value)
    found: Stated = {"motor_poles": poles and int(poles[1])}
    if rating or (re.fullmatch(r"[\d.,]+( \w+)?", text) and not poles):
        plain = rating is None or re.fullmatch(r"[\d.,/ ]+\w+", text)
        found["motor"] = facts.credible(
            table, text if plain or not rating else rating[0], plausible.MOTOR
        )
    return found


def _hertz(fact: Fact) -> float | None:
    """Return the one frequency in a fact, in Hz. "50/60 Hz" gives none, and nor does an octave."""
    unit = Header(fact.name).unit(FREQUENCY) or ""
    found = {float(one.replace(",", ".")) for one in _HERTZ.findall(f"{fact.value} {unit}")}
    return found.pop() if len(found) == 1 and not found & {0.0, _LOWEST_OCTAVE} else None


def _blade_form(table: Table, fact: Fact) -> Stated:
    forms = (form for form, words in _BLADE_FORMS.items() if re.search(words, fact.value, re.I))
    return {"blade_form": next(forms, None)}


def _wheel_or_blades(key: str) -> Callable[[Table, Fact], Stated]:
    """Return a reader for a fact that may give the blades' form, in place of its own value."""

    def read(table: Table, fact: Fact) -> Stated:
        if (form := _blade_form(table, fact))["blade_form"]:
            return form | {"wheel": "centrifugal"}
        return {key: _plain_value(table, key, fact)}

    return read


def _category(table: Table, fact: Fact) -> Stated:
    letter = re.match(r"(?i:type |category )?([A-Da-d])\b(?! ?[,/] ?[A-D]\b)", fact.value)
    return {"category": letter and letter[1].upper()}


def is_a_liquid(density: float) -> bool:
    return _LIQUID_DENSITY.holds(density)


def _hub(table: Table, fact: Fact) -> Stated:
    size = plausible.DIAMETER._replace(what="a hub", low=0.0)
    text = facts.with_unit(fact, size)
    if text.endswith("%") or not re.search(r'[^\W\d]|"', text):
        return {"hub_ratio": quantities.parse(text, plausible.EFFICIENCY.dimension)}
    return {"hub_diameter": facts.credible(table, text, size)}


_READERS: dict[str, Callable[[Table, Fact], Stated]] = {
    "price": _price,
    "delivery": _delivery,
    "motor": _motor,
    "hub_ratio": _hub,
    "blade_form": _blade_form,
    "wheel": _wheel_or_blades("wheel"),
    "blades": _wheel_or_blades("blades"),
    "category": _category,
    "frequency": lambda _, fact: {"frequency": _hertz(fact)},
    "max_frequency": lambda _, fact: {"max_frequency": _hertz(fact)},
    "pressure_kind": lambda _, fact: {"pressure_kind": kinds.pressure_kind(fact.value)},
    "power_kind": lambda _, fact: {"power_kind": kinds.power_kind(fact.value)},
}
