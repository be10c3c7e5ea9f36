"""Algorithm 1 and the plant (41), line by line and agent by agent. It shares no code with the library."""

import numpy as np


def l1_oracle(radius):
    def oracle(direction):
        k = np.argmax(np.abs(direction))
        return -radius * np.sign(direction[k]) * np.eye(len(direction))[k]

    return oracle


def l2_oracle(radius):
    return lambda direction: -radius * direction / np.linalg.norm(direction)


def box_oracle(lower, upper):
    return lambda direction: np.where(direction > 0, lower, upper)


def stream(seed, purpose, agent):
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(purpose, agent))))


def literal_plant(A, B, C, D, dx, dy, timing, hold):
    x = np.zeros(len(A))

    def respond(u):
        nonlocal x
        if timing == "steady":
            return C @ np.linalg.solve(np.eye(len(A)) - A, B @ u + dx) + D @ u + dy
        early = C @ x + D @ u + dy
        for _ in range(hold):
            x = A @ x + B @ u + dx
        return early if timing == "before" else C @ x + D @ u + dy

    return respond


def algorithm_1(A, oracle, measure, start, T, rho, eta, delta, seed):
    """The inputs and iterates, each (T, n, p). ``measure(i, t, u)`` is agent i's cost."""
    n, p = len(A), len(start)
    streams = [stream(seed, 0, i) for i in range(n)]
    w, d, a = [np.array(start)] * n, [np.zeros(p)] * n, [np.zeros(p)] * n
    last, inputs, iterates = [None] * n, [], []
    for t in range(1, T + 1):
        u, next_w, next_d = [], [], []
        for i in range(n):
            v = streams[i].standard_normal(p)
            v /= np.linalg.norm(v)
            u.append(w[i] + delta * v)  # (12)
            cost = measure(i, t, u[i])
            g = np.zeros(p) if t == 1 else p * v / delta * (cost - last[i])  # (6)
            last[i] = cost
            a[i] = (1 - rho) * a[i] + rho * g  # (7)
            next_d.append(sum(A[i][j] * d[j] for j in range(n)) + a[i])  # (8)
            s = oracle(eta * d[i] + 2 * w[i])  # (9), (10)
            next_w.append(w[i] + (s - w[i]) / np.sqrt(t))  # (11)
        inputs.append(u)
        iterates.append(w)
        w, d = next_w, next_d
    return np.array(inputs), np.array(iterates)
