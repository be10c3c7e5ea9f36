"""The 33-bus feeder of Baran and Wu (1989): data from pandapower, power flow by power-grid-model."""

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError, RunError
from dpfoa.validation.arguments import Floats, array
from dpfoa.validation.extras import optional_module

BUSES = (12, 23, 29)
"""Where reactive power is injected, counted from 0: buses 13, 24 and 30 of the literature."""

_MEGA = 1e6
_STIFF = 1e30
"""The substation's short-circuit power in VA: large enough to hold its bus at the set voltage."""
_BATCH = 4096
"""Power flows solved in one call, which bounds the memory."""


def losses(setpoints: ArrayLike, load: ArrayLike = 1.0) -> Floats:
    """The feeder's line losses in kW.

    Args:
        setpoints: Reactive power injected at the three buses, in Mvar; shape ``(..., 3)``.
        load: The factor on every active and reactive load; it broadcasts against ``setpoints[..., 0]``.
    """
    return _solve(setpoints, load, "line", ["p_from", "p_to"], np.sum) / 1e3


def lowest_voltage(setpoints: ArrayLike, load: ArrayLike = 1.0) -> Floats:
    """The lowest bus voltage in per unit, for the same arguments as :func:`losses`."""
    return _solve(setpoints, load, "node", ["u_pu"], np.min)


def _solve(setpoints: ArrayLike, load: ArrayLike, component: str, columns: list[str], reduce: Any) -> Floats:
    """One number a power flow: the sum of ``columns``, reduced over all elements of the kind ``component``."""
    injected, factor = array("setpoints", setpoints), array("load", load)
    if injected.shape[-1:] != (len(BUSES),):
        raise InputError(f"setpoints must have shape (..., {len(BUSES)}), not {injected.shape}")
    try:
        injected, factor = np.broadcast_arrays(injected, factor[..., None])
    except ValueError:
        raise InputError(f"load of shape {factor.shape} does not fit setpoints of shape {injected.shape}") from None
    shape = injected.shape[:-1]
    injected, factor = injected.reshape(-1, len(BUSES)), factor.reshape(-1, len(BUSES))[:, :1]
    model, nominal = _model()
    answers = np.empty(len(injected))
    for first in range(0, len(answers), _BATCH):
        rows = slice(first, first + _BATCH)
        update = {
            "sym_load": {column: factor[rows] * nominal[column] for column in ("p_specified", "q_specified")},
            "sym_gen": {"q_specified": _MEGA * injected[rows]},
        }
        try:
            flow = model.calculate_power_flow(
                update_data=update,
                # Only injections change, so this method factorises the network once for the whole batch.
                calculation_method="iterative_current",
                error_tolerance=1e-10,
                max_iterations=200,
                output_component_types={component: columns},
            )
        except optional_module("power_grid_model.errors", "grid").PowerGridError as error:
            raise RunError("the power flow did not converge: the feeder cannot carry this load") from error
        answers[rows] = reduce(sum(flow[component].values()), axis=1)
    return answers.reshape(shape)


@functools.cache
def _model() -> tuple[Any, Any]:
    """The network in power-grid-model, and its table of nominal loads."""
    pgm = optional_module("power_grid_model", "grid")
    net = optional_module("pandapower.networks", "grid").case33bw()
    lines = net.line[net.line.in_service]
    tables: dict[str, Any] = {}

    def add(component: str, count: int, **columns: Any) -> None:
        table = pgm.initialize_array("input", component, count)
        table["id"] = sum(map(len, tables.values())) + np.arange(count)
        for column, values in columns.items():
            table[column] = values
        tables[component] = table

    fixed_power = {"status": 1, "type": pgm.LoadGenType.const_power}
    add("node", len(net.bus), u_rated=1e3 * net.bus.vn_kv)
    add(
        "line",
        len(lines),
        from_node=lines.from_bus,
        to_node=lines.to_bus,
        from_status=1,
        to_status=1,
        r1=lines.r_ohm_per_km * lines.length_km,
        x1=lines.x_ohm_per_km * lines.length_km,
        c1=1e-9 * lines.c_nf_per_km * lines.length_km,
        tan1=0,
    )
    active, reactive = _MEGA * net.load.p_mw, _MEGA * net.load.q_mvar
    add("sym_load", len(net.load), node=net.load.bus, p_specified=active, q_specified=reactive, **fixed_power)
    add("sym_gen", len(BUSES), node=BUSES, p_specified=0, q_specified=0, **fixed_power)
    add("source", 1, node=net.ext_grid.bus, status=1, u_ref=net.ext_grid.vm_pu, sk=_STIFF)
    return pgm.PowerGridModel(tables, system_frequency=net.f_hz), tables["sym_load"]
