"""Let a study, and the documents that its result writes, follow the units of its design."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar, cast

from tunnel.core.notation import Notation, for_people, json_hides_us_units, printed_as

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")
Method = TypeVar("Method", bound=Callable[..., Any])


def in_its_units(study: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
    """Run a study in the units of its design, or of the first of its designs."""

    @wraps(study)
    def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> Outcome:
        with printed_as(notation := _notation_among(arguments, named)):
            result = study(*arguments, **named)
            object.__setattr__(result, "notation", notation)
            if json_hides_us_units():
                object.__setattr__(result, "reworded", cache(lambda: run(*arguments, **named)))
        return result

    return run


def document(write: Method) -> Method:
    """Let a result's method write in its user's units.

    A result that was worded in SI for its JSON is worked out again for that.
    """

    @wraps(write)
    def written(result: Any, *arguments: Any, **named: Any) -> Any:
        with printed_as(result.notation), for_people():
            return write(result.reworded() if result.reworded else result, *arguments, **named)

    return cast(Method, written)


def _notation_among(arguments: Sequence[Any], named: Mapping[str, Any]) -> Notation:
    given = arguments[0] if arguments else named.get("design", named.get("designs"))
    first = given[0] if isinstance(given, list | tuple) and given else given
    return getattr(first, "notation", Notation())  # the study itself refuses what is no design
