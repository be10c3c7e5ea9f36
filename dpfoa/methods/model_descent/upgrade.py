"""Read a state of version 0, as releases without ``delay`` saved it."""

from typing import Any

import numpy as np

from dpfoa.methods.model_descent import fallback
from dpfoa.methods.model_descent.quadratic import GRADIENT
from dpfoa.methods.model_descent.round import ModelState
from dpfoa.methods.model_descent.state import ALARM, DEVIATION, NOISE_ROUNDS
from dpfoa.methods.snapshots import state_arrays

_RENAMED_FIELDS = {
    "filters.sources": ("models.sources", {"size": "variance", "information": "information", "share": "share"}),
    "filters.status": (
        "models.status",
        {"heard": "at_rest", "tied": "has_tied", "grain": "resolution"}
        | {name: name for name in ("age", "scale", "last", "surprise", "streak", "ties")},
    ),
    "regions": ("lanes", {"radius": "radius", "damping": "damping"}),
    "trials": (
        "lanes",
        {"record": "cost", "former": "former_cost", "calm": "deviation", "gain": "gain", "evidence": "evidence"},
    ),
}
_UNCHANGED = ("frame.origin", "frame.inward", "frame.outward", "frame.lowest", "frame.highest", "max_move", "w", "u")


def from_version_0(fresh: ModelState, arrays: dict[str, Any], settings: dict[str, Any]) -> None:
    """Replace the file's arrays by today's, in place. If their shapes do not fit, ``restore`` refuses them."""
    old, new = dict(arrays), {name: array.copy() for name, array in state_arrays(fresh).items()}
    settings["max_move"] = old["max_move"].tolist()
    if old["models.mean"].size != fresh.filters.mean.size or old["points"][:, 0].shape != fresh.centre.shape:
        return
    for name, (old_name, fields) in _RENAMED_FIELDS.items():
        for then, now in fields.items():
            new[name][now] = old[old_name][then].reshape(new[name].shape)
    new |= {name: old[name] for name in (*_UNCHANGED, "axes", "shape", "direction", "vertex")}
    _filters(old, new)
    _points(old, new)
    _limits(old, new, fresh.agents)
    sent, new["shared"] = (np.insert(old[name], ALARM, 0.0, axis=0) for name in ("sent", "shared"))
    new["sent"] = sent[: fresh.sent.shape[1]].T
    new["sent"][:, DEVIATION] = new["shared"][DEVIATION] = 0.0  # it was a variance
    new["regions"]["peak"] = np.abs(new["shared"]).max(axis=0)
    arrays.clear()
    arrays.update(new)


def _filters(old: dict[str, Any], new: dict[str, Any]) -> None:
    """The gradient's change came after the Hessian, and the mean's derivative was each part's last row."""
    coordinates, states = new["centre"].shape[1], new["filters.mean"].shape[-1]
    order = np.r_[
        : GRADIENT + coordinates, states - coordinates : states, GRADIENT + coordinates : states - coordinates
    ]
    parts = old["models.parts"][..., order]
    for name, array in {
        "mean": old["models.mean"][:, order],
        "parts": parts[:, :, order],
        "derivatives": parts[:, :, -1],
    }.items():
        new[f"filters.{name}"] = array.reshape(new[f"filters.{name}"].shape)
    status = new["filters.status"]
    status["largest"], status["first_slope"] = np.abs(status["last"]), np.inf


def _points(old: dict[str, Any], new: dict[str, Any]) -> None:
    lanes, q = old["lanes"], new["drawn"].shape[1]
    centre, incumbent, applied, former, planned, _, gradient, curvatures, context = old["points"].transpose(1, 0, 2)
    new |= {"centre": centre, "applied": applied, "planned": planned, "context": context[:, q:]}
    new |= {"drawn": gradient[:, :q], "curvatures": curvatures[:, :q]}
    new |= {"incumbent": incumbent[:, :q], "former": former[:, :q]}
    new |= {"atoms": old["atoms"], "idle": lanes["t"][:, None] - old["used"]}
    new["filters.previous"][:] = (applied - centre)[:, None]
    new["trials"]["stage"] = np.choose(lanes["visit"].astype(int), [fallback.AWAY, fallback.GOING, fallback.MEASURED])
    new["regions"]["hold"] = np.maximum(NOISE_ROUNDS - lanes["rest"], 0)
    new["regions"]["radius"] = np.where(lanes["radius"], lanes["radius"], new["tuning"]["first_radius"])
    new["regions"]["asked"] = (old["proposal"] != old["u"]).any()
    new["u"] = old["proposal"]


def _limits(old: dict[str, Any], new: dict[str, Any], agents: int) -> None:
    """They were in the constraint's own units, with a stiffness of 10 x agents x scale / steepness^2."""
    then, now = old["limits"], new["limits"]
    now["stiffness"] = 10 * agents * old["lanes"]["scale"][:, None]
    known = (then["stiffness"] > 0) & (now["stiffness"] > 0)
    steepness = np.sqrt(now["stiffness"][known] / then["stiffness"][known])
    now["steepness"][known], now["multiplier"][known] = steepness, then["price"][known] * steepness
    now["usual"][known], now["margin"][known] = then["usual"][known] / steepness, then["margin"][known] / steepness
