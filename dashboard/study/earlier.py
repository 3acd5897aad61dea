"""Links and analyses from before there were studies. They list the same choices, some of them in other forms."""

from typing import Any

from . import Study

# Such a link leaves a switch out when it is on.
_SWITCHES = {"event": "showsEvent", "ownGraph": "usesOwnGraph"}


def in_todays_form(fields: dict[str, Any], base: Study) -> dict[str, Any]:
    """Translate the fields that have changed. The values are not checked yet, and may be anything."""
    fields = dict(fields)
    remove = fields["remove"] if fields.get("remove") in ("nodes", "links") else base.question.remove
    if cost := fields.pop("cost", None):
        fields["costs"] = {remove: cost}
    if (budget := fields.pop("budget", None)) is not None:
        fields["budgets"] = {f"{remove}:{cost}" if cost else remove: budget}
    if own := _own_runs(fields.pop("yours", None), fields.pop("played", None), remove):
        fields["own"] = own
    if fields.get("detailTab") == "agreed":  # As analysis 1 has it.
        fields |= {"detailTab": "weak", "weakView": "agreed"}
    for name, switch in _SWITCHES.items():
        if fields.get(name):
            fields.setdefault(switch, True)
    return fields


def _own_runs(yours: Any, played: Any, remove: str) -> list[dict[str, Any]]:
    own = []
    if isinstance(yours, dict) and yours.get("removed"):
        own.append({"name": "yours", "remove": remove, "order": yours["removed"], "then": yours.get("then")})
    if played:
        own.append({"name": "verdict", "remove": remove, "order": played})
    return own
