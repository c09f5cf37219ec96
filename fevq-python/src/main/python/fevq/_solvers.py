"""The choice of knapsack solver, for everything that has one."""

from typing import Literal

from fevq._jvm import Java, java

Method = Literal["exact", "lp", "simplex", "dp"]


def solver_of(
    method: Method,
    time_limit: float = 60,
    max_pivots: int | None = None,
    cost_steps: int | None = None,
) -> Java:
    if (max_pivots is not None and method != "simplex") or (
        cost_steps is not None and method != "dp"
    ):
        raise ValueError("max_pivots goes with the method simplex, and cost_steps with dp")
    solvers = java("knapsack.Solver")
    if method in ("exact", "lp"):
        solver = getattr(solvers, method)()
    elif method == "simplex":
        solver = solvers.simplex() if max_pivots is None else solvers.simplex(int(max_pivots))
    elif method == "dp":
        solver = solvers.dp(256 if cost_steps is None else int(cost_steps))
    else:
        raise ValueError(f"method must be one of exact, lp, simplex, dp, not {method!r}")
    return solver.withTimeLimit(
        java("java.time.Duration").ofMillis(int(1000 * min(time_limit, 1e12)))
    )
