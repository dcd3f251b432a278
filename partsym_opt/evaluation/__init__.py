"""The measuring half: channels, the simulator and its results. It never solves.

A `Task` asks for the errors of one code at one point, under some decoders and within a budget. The
`Simulator` cuts the frames of its tasks into batches. A `Batch` goes to a worker, and what comes
back are `Counts` of frames and errors, which add up for each decoder until the task may stop. A
results file stores counts and nothing else. An `ErrorRate` is what a user sees: the counts of one
decoder at one point, with the rates and intervals that follow from them.
"""
