"""Named searches from a TOML file, which run once, on a schedule, or on request.

`file` reads the jobs, and `running` runs one. `worker` is the long-lived process that follows the
schedules and answers requests. A request is a `:DcksRequest` node that names a job.
"""
