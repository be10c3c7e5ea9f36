"""Start MPI, or say what is missing."""

import functools
import os
from typing import Any

from dpfoa.errors import InputError
from dpfoa.validation.extras import optional_module


@functools.cache
def world() -> Any:
    """The communicator of all ranks."""
    try:
        communicator = optional_module("mpi4py.MPI", "mpi").COMM_WORLD
    except (RuntimeError, ImportError) as error:
        raise InputError(
            f"mpi4py found no usable MPI library ({str(error).splitlines()[0]}): load your site's MPI, "
            "or install the extra 'mpich', with pip install '.[mpich]' in the source folder of dpfoa"
        ) from error
    launched = os.environ.get("PMI_SIZE") or os.environ.get("OMPI_COMM_WORLD_SIZE") or "1"
    if communicator.size == 1 and launched != "1":
        raise InputError(
            f"mpiexec started {launched} processes, but each sees only itself: "
            "use the mpiexec of the MPI library that mpi4py loads"
        )
    return communicator


def rank() -> int:
    """This process's number, from 0. Rank 0 is the one to print and to write files."""
    return int(world().rank)
