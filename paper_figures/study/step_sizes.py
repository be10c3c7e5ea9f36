"""The exponent of regret over the paper's family of steps, beside the exponent that its analysis gives."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from dpfoa.plotting import new_figure
from paper_figures.section import Picture, Section, Table
from paper_figures.study.wording import estimate, fixed, listed, power, span

_PAPER_B, _PAPER_C = 0.1, 0.4


def figure(data: dict[str, Any]) -> Figure:
    """A map for (39), and one for each scenario, whose cells also give R_T/T at the longest horizon."""
    maps = {"Largest power in (39)": [[{"exponent": x} for x in row] for row in data["printed"]], **data["measured"]}
    drawn, panels = new_figure(1, len(maps), size=(11, 4), sharey=True)
    for panel, (title, fits) in zip(panels, maps.items(), strict=True):
        exponents = _grid(fits, "exponent")
        image = panel.imshow(exponents, origin="lower", aspect="auto", cmap="cividis", vmin=0.6, vmax=1.2)
        for (i, j), exponent in np.ndenumerate(exponents):
            style = {"ha": "center", "va": "center", "color": "white" if exponent < 0.93 else "black"}
            panel.text(j, i + 0.22, f"{exponent:.2f}", **style)
            if "regret" in fits[i][j]:
                panel.text(j, i - 0.03, f"last {fixed(fits[i][j]['last_local_slope'], 2)}", size=7.5, **style)
                panel.text(j, i - 0.27, f"({fits[i][j]['regret']:.3g})", size=7.5, **style)
        i, j = _papers_cell(data)
        panel.add_patch(Rectangle((j - 0.5, i - 0.5), 1, 1, fill=False, edgecolor="#D55E00", linewidth=2.5))
        panel.set_xticks(range(len(data["c"])), data["c"])
        panel.set_yticks(range(len(data["b"])), data["b"])
        panel.set(title=title, xlabel=r"$c$ in $\rho = T^{-c}$")
        panel.grid(False)
    panels[0].set_ylabel(r"$b$ in $\delta = T^{-b}$")
    drawn.colorbar(image, ax=panels, label="exponent", extend="both")
    return drawn


def section(data: dict[str, Any], momentum: dict[str, Any]) -> Section:
    """From ``exponent_map`` and ``momentum``."""
    gains, last = momentum["gains"], power(data["horizons"][-1])
    helps = listed(label for label, gain in gains.items() if gain["saved"][1] > 0)
    harms = listed(label for label, gain in gains.items() if gain["saved"][2] < 0)
    ends = np.array(
        [fit["exponent_interval"] or (0, 0) for rows in data["measured"].values() for row in rows for fit in row]
    )
    widths = np.diff(ends) / 2
    return Section(
        "study-4-steps",
        "The step sizes, and what the momentum is worth",
        [
            "The paper sets $\\delta = T^{-b}$ and $\\rho = T^{-c}$, and takes $(b, c) = (0.1, 0.4)$. The map fits the "
            f"exponent of regret for other choices, from {span(data['horizons'])} on {data['seeds']} seeds, with "
            "$\\eta = T^{-3/4}$ and steady-state measurement. A low exponent can come from a bad start, so each cell "
            "also gives the regret itself.",
            " ".join(_best_cell(data, label, last) for label in data["measured"]),
            f"Against $\\rho = 1$, the theorem's momentum lowers regret in: {helps}. It raises it in: {harms}. "
            "By (7), the sum of the averaged estimates is that of the raw ones less $(1 - \\rho)/\\rho$ times the last "
            "average. As (8) sums them anyway, the momentum amounts to a delay of about $1/\\rho$ rounds.",
        ],
        [
            Table(
                f"The worst agent's $R_T/T$ at $T$ = {power(momentum['horizon'])}, over {momentum['seeds']} seeds. The "
                "interval is a 95% one, paired by seed.",
                ["Regime", "$\\rho = T^{-2/5}$", "$\\rho = 1$", "Regret saved by momentum, %"],
                [
                    [
                        label,
                        f"{gain['with']:.4f}",
                        f"{gain['without']:.4f}",
                        estimate(100 * gain["saved"][0], [100 * end for end in gain["saved"][1:]], 2),
                    ]
                    for label, gain in gains.items()
                ],
            )
        ],
        [
            Picture(
                "study-steps",
                figure(data),
                f"The exponent of regret, its last local slope, and in brackets $R_T/T$ at $T$ = {last}. The paper's "
                "choice is framed. The 95% intervals cover the seeds' noise only. They "
                f"have a median half-width of {np.median(widths):.3f}, and at most {widths.max():.3f}.",
            )
        ],
        data={"map": data, "momentum": momentum},
    )


def _grid(fits: list[list[dict[str, Any]]], key: str) -> np.ndarray:
    return np.array([[fit[key] for fit in row] for row in fits], float)


def _papers_cell(data: dict[str, Any]) -> tuple[int, int]:
    return data["b"].index(_PAPER_B), data["c"].index(_PAPER_C)


def _best_cell(data: dict[str, Any], label: str, last: str) -> str:
    keys = "regret", "exponent", "last_local_slope"
    regrets, exponents, slopes = (_grid(data["measured"][label], key) for key in keys)
    (i, j), paper = np.unravel_index(regrets.argmin(), regrets.shape), _papers_cell(data)
    return (
        f"{label}: regret at {last} is least at $(b, c) = ({data['b'][i]:g}, {data['c'][j]:g})$, where it is "
        f"{regrets[i, j] / regrets[paper]:.0%} of that at the paper's choice, and its exponent is "
        f"{exponents[i, j]:.2f} against {exponents[paper]:.2f} (last local slopes {slopes[i, j]:.2f} and "
        f"{slopes[paper]:.2f})."
    )
