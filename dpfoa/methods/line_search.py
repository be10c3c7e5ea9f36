"""The conditional gradient step (11) with the best sigma, which has a closed form because F is quadratic."""

from dpfoa.compiled import kernel
from dpfoa.validation.arguments import Floats


@kernel
def step_exactly(w: Floats, grad_F: Floats, s: Floats, scratch: Floats) -> None:
    """Move w to the minimiser of F on the segment from w to s, for an F whose Hessian is 2 I. Uses two scratch rows."""
    p, lanes = w.shape
    sigma, length = scratch[0], scratch[1]
    for i in range(lanes):
        sigma[i], length[i] = 0.0, 0.0
    for k in range(p):
        for i in range(lanes):
            edge = s[k, i] - w[k, i]
            sigma[i] -= grad_F[k, i] * edge
            length[i] += edge * edge
    for i in range(lanes):
        sigma[i] = min(max(sigma[i], 0.0) / max(2 * length[i], 1e-300), 1.0)
    for k in range(p):
        for i in range(lanes):
            w[k, i] += sigma[i] * (s[k, i] - w[k, i])
