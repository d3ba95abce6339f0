"""Work outside a request. The database is the record, and the broker only a wake-up.

1. Write a `Leased` row in the transaction that asks for the work, and call `wake(task)`.
2. The task takes no arguments. It `drain`s the rows that wait: each is claimed by a lease, which
   is kept alive while the work runs.
3. The work writes only in transactions. `Lease.held` confirms the lease before each statement that
   writes, so a worker that was stopped and has lost its row saves nothing when it goes on.
4. The tick wakes the task again while any row is `claimable`, so a lost message or a dead worker
   costs only a delay. The work gives a row up after too many `attempts`.

A task runs on the `jobs` queue unless the Celery app routes it to `alerts`.
"""

ALERTS_QUEUE = "alerts"
JOBS_QUEUE = "jobs"
