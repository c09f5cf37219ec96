"""One option for each group within a budget: the multiple-choice knapsack."""

import csv
import io
import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

import numpy as np

from fevq._arrays import java_bytes
from fevq._jvm import Java, guarded, java, warn
from fevq._options import quantity
from fevq._solvers import Method, solver_of
from fevq._work import run

if TYPE_CHECKING:
    import pandas

_NAME = "the options"
_COLUMNS = ("group", "option", "cost", "objective", "tie", "row")


@dataclass(frozen=True)
class Plan:
    """A plan within the budget.

    Attributes:
        status: "optimal" only if that is proven.
        objective: The total loss or value.
        bound: No plan is better.
        marginal_value: About what one more unit of budget is worth.
        rows: The chosen rows of the frame, with all its columns.
        frontier: The best objective at every budget, if that was asked for.
    """

    status: Literal["optimal", "feasible"]
    objective: float
    cost: float
    bound: float
    marginal_value: float
    rows: "pandas.DataFrame"
    frontier: "pandas.DataFrame | None"


def _as_text(frame: "pandas.DataFrame", columns: list[Hashable | None]) -> bytes:
    """One line for each row. A float counts as the decimal that prints it, so sums are exact."""
    for column in columns:
        if column is not None and list(frame.columns).count(column) != 1:
            raise ValueError(
                f"the frame needs one column named {column!r}; it has {list(frame.columns)}"
            )
    cells = [
        [""] * len(frame)
        if column is None
        else [
            "" if absent else " ".join(str(cell).splitlines())
            for cell, absent in zip(frame[column].to_numpy(), frame[column].isna(), strict=True)
        ]
        for column in columns
    ]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(_COLUMNS)
    writer.writerows(zip(*cells, range(len(frame)), strict=True))
    return text.getvalue().encode()


def _in_frame_terms(message: str, frame: "pandas.DataFrame", columns: list[Hashable | None]) -> str:
    message = re.sub(r"line (\d+)", lambda line: f"row {frame.index[int(line[1]) - 2]}", message)
    message = re.sub(
        r"column (\d) \(\w+\)", lambda at: f"column {columns[int(at[1]) - 1]}", message
    )
    return message.removeprefix(_NAME + ": ")


@guarded
def allocate(
    frame: "pandas.DataFrame",
    budget: float | str | Decimal,
    *,
    group: Hashable = "group",
    option: Hashable = "option",
    cost: Hashable = "cost",
    minimize: Hashable | None = None,
    maximize: Hashable | None = None,
    optional: bool = False,
    pin: Mapping[Hashable, Hashable] | None = None,
    tie: Hashable | None = None,
    method: Method = "exact",
    time_limit: float = 60,
    max_pivots: int | None = None,
    cost_steps: int | None = None,
    frontier: bool = False,
) -> Plan:
    """Picks one row of each group so that the total loss is least, or the value greatest.

    Args:
        frame: One option a row. Its objective is the column `loss` or `value`, unless `minimize`
            or `maximize` names another.
        budget: The most the plan may cost, such as 0.3 or "4.5GB".
        optional: Lets a group take nothing, at no cost and no loss or value.
        pin: The option that each of some groups must take.
        tie: A column; groups that share a cell of it that is not empty take the same option.
        time_limit: Seconds after which `exact` and `simplex` return their best so far.
        frontier: Also finds the best objective at every budget.
    """
    if minimize is None and maximize is None:
        minimize, maximize = (name if name in frame.columns else None for name in ("loss", "value"))
    if (minimize is None) == (maximize is None):
        raise ValueError(
            "there must be one objective: a column loss or value, minimize or maximize"
        )
    columns = [group, option, cost, minimize if maximize is None else maximize, tie]
    text = java("java.io.ByteArrayInputStream")(java_bytes(_as_text(frame, columns)))
    solver = solver_of(method, time_limit, max_pivots, cost_steps)
    pins = java("java.util.HashMap")({str(key): str(value) for key, value in (pin or {}).items()})
    limit = java("java.math.BigDecimal")(str(quantity(budget, "budget")))
    notes = java("python.Watch")()

    def solve(watch: Java) -> tuple[Java, Java, Java]:
        reading = java("formats.TableOptions").DETECT.withDecimalMark(".")
        reading = reading.withWarnings(notes.listener())
        header = java("java.util.ArrayList")(list(_COLUMNS))
        with java("formats.Table").open(text, _NAME, reading, header) as table:
            names = java("formats.OptionTable$Names")(*_COLUMNS[:4], maximize is not None)
            options = java("formats.OptionTable")(table, names, optional)
            options = options.constrained(pins, "tie") if pin or tie is not None else options
            in_bytes = str(budget).strip().lower().endswith("b")
            plan = solver.solve(
                options.problem(), options.costOfBytes(limit) if in_bytes else limit
            )
            curve = java("knapsack.Frontier").of(options.problem()) if frontier else None
            return plan, java("python.Batches").chosen(options, plan, _COLUMNS.index("row")), curve

    try:
        plan, chosen, curve = run("allocate", solve, False)
    except java("formats.FormatException") as fault:
        reason = _in_frame_terms(str(fault.getMessage()), frame, columns)
    else:
        for message in notes.takeWarnings():
            warn(_in_frame_terms(str(message), frame, columns))
        sign = 1 if maximize is None else -1
        points = None if curve is None else np.array(java("python.Batches").points(curve))
        return Plan(
            "optimal" if plan.isProven() else "feasible",
            sign * float(plan.objective().doubleValue()) + 0.0,
            float(plan.cost().doubleValue()),
            sign * float(plan.bound().doubleValue()) + 0.0,
            float(plan.multiplier()),
            frame.iloc[np.array(chosen, np.int64)],
            None
            if points is None
            else type(frame)(points.reshape(-1, 2) * [1, sign], columns=columns[2:4]),
        )
    raise ValueError(reason)
