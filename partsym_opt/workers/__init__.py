"""Run tasks in this process, in local processes or on Dask, and take their results in order."""

from partsym_opt.workers.ordering import (
    OutOfTimeError,
    Workers,
    result_by,
    run_in_order,
    worker_count,
)

__all__ = ["OutOfTimeError", "Workers", "result_by", "run_in_order", "worker_count"]
