# Plain `snakemake` reads this by itself.
# Its default scheduler starts PuLP's solver, which is an Intel program on every Mac, and so cannot
# start on Apple silicon without Rosetta. Our few jobs need no solver.
scheduler: greedy
