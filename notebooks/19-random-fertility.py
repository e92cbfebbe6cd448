# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: alt,tags,-all
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 19. Random fertility
#
# **If the birth rate goes on wandering as it always has, how wide is the range of Swedens in 2050?**
#
# The timing of migration moved the population of 2050 by a few tens of thousands. Fertility is
# another matter. It has no fixed total to return to, and its surprises have children of their own. In
# this lesson we let the TFR take a random walk between two barriers. On the way we find that one
# line of the paper can be read in four ways, and that the reading can change the spread almost threefold.
#
# **Paper:** Hartmann (2004), section 3.2, with Tables 3.5 to 3.8.
#
# **Before you start:** the TFR from [lesson 17](17-two-sex-projection.ipynb); paths, seeds and
# quantiles from [lesson 18](18-fourier-migration.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.hartmann import plot_readings, plot_repetitions
from mstate.papers import compare, hartmann

setup()

# %% [markdown]
# ## A random walk
#
# The best simple guess at next year's TFR is this year's. A **random walk** says just that, and adds
# that the guess will be out by a random step. With $R(t)$ for the TFR, the paper's equation (1) is
#
# $$ R(t) = R(t-1) + \varepsilon(t), $$
#
# where the steps $\varepsilon$ are independent and normal, with mean 0 and standard deviation
# $\sigma$. The paper writes them $e_t$, and takes $\sigma = 0.1$. We can ask Sweden's record for
# 1964-2013 whether that is reasonable.

# %%
history = ms.datasets.load("sweden_tfr_1964_2013_gapminder_bokeh").set_index("year").tfr
round(ms.RandomWalk.fit(history).sd, 3), round(history.diff().autocorr(), 2)

# %% [markdown]
# A typical yearly change was 0.073 of a child, a little less than the paper's. But the changes were
# not independent. One year's had a correlation of 0.63 with the next, so falls followed falls. Steps
# that agree with each other carry further than steps that do not, and a somewhat larger $\sigma$ is a
# rough way to allow for it.
#
# A walk never forgets a step. After $t$ years it is the sum of $t$ of them, variances add, and its
# standard deviation is $\sigma\sqrt{t}$. Here are 4,000 walks from 2.1, by hand.

# %%
generator = np.random.default_rng(1)
steps = generator.normal(0, 0.1, (4000, 50))
free = 2.1 + steps.cumsum(axis=1)
round(free[:, -1].std(), 2), np.quantile(free[:, -1], [0.025, 0.975]).round(1)

# %% [markdown]
# The standard deviation after fifty years is 0.7, as $0.1\sqrt{50}$ says it should be. The middle 95%
# of the walks end between 0.7 and 3.5 children per woman. Nobody believes that range for Sweden. The
# walk is good at next year and bad at next century, because it knows nothing of what people want or
# can afford.
#
# The paper's remedy is to fence it in, with **barriers** at 1.6 and 2.4, roughly the range seen since
# the Second World War.
#
# ## Four ways to hit a wall
#
# What happens when a step would cross a barrier? The paper's words say that the walk is reflected.
# Its formula says that the rate becomes the barrier plus a step, without saying whether that is the
# step just taken or a new one. With a possible slip of sign, that makes four readings. Say that the
# walk is at 2.37 and draws a step of +0.08, which would take it to 2.45.
#
# | Reading | The rate becomes | In the example |
# |---|---|---|
# | fresh step | the barrier plus a new draw | anywhere near 2.40, on either side |
# | same step | the barrier plus the step just taken | 2.48 |
# | step back | the barrier minus that step | 2.32 |
# | mirror | its mirror image in the barrier | 2.35 |
#
# Each is a line of code.

# %%
readings = {
    "fresh step": lambda wall, step, R: wall + generator.normal(0, 0.1, len(R)),
    "same step": lambda wall, step, R: wall + step,
    "step back": lambda wall, step, R: wall - step,
    "mirror": lambda wall, step, R: 2 * wall - R,
}


# %%
def walk(reading, low, high):
    R, years = 2.1, []
    for step in steps.T:
        R = R + step
        wall = R.clip(low, high)
        R = np.where(wall == R, R, reading(wall, step, R))
        years.append(R)
    return np.transpose(years)


# %% [markdown]
# All four use the same 4,000 sets of steps, so that only the rule differs. We try them in the paper's
# narrower range, 1.8 to 2.2, where the walls are met most often.

# %% alt="Four histograms of the TFR with dashed barriers at 1.8 and 2.2. Fresh step spills over the barriers. Same step piles up outside them. Step back heaps in the middle. Mirror is nearly flat between them."
narrow = {name: walk(reading, 1.8, 2.2) for name, reading in readings.items()}
axes = plot_readings(narrow, 1.8, 2.2)

# %% [markdown]
# These are four different beliefs about fertility. The mirror spreads the rate evenly between the
# barriers, but for a tilt left by the start at 2.1. Stepping back herds it towards the middle. A fresh step lets it leak out. The same step
# makes the barrier sticky: a walk that has just been put outside is likely to be caught again.
#
# To see which one the author's program used, project all four. `simulate` takes our arrays as its
# `tfr`, a row for each path. We divide each standard deviation in 2050 by the published one.


# %%
def spread(tfr):
    return ms.simulate(hartmann.model(), years=50, start=2000, tfr=tfr).total.std()[2050]


# %%
wide = {name: walk(reading, 1.6, 2.4) for name, reading in readings.items()}
ratios = {name: [spread(wide[name]) / 535_945, spread(narrow[name]) / 200_810] for name in readings}
pd.DataFrame(ratios, ["Table 3.5", "Table 3.6"]).T.round(2)

# %% [markdown]
# Only the fresh step is near 1 in both tables. The published figures come from 100 paths, which makes
# them uncertain by about 7% (the next lesson shows why). So the mirror might pass in Table 3.5, but
# not in Table 3.6. Between the extreme readings, the spread in the narrow range differs by a factor of
# nearly three. A detail that most papers would leave to the programmer matters as much as the choice
# of barriers.
#
# The library has the paper's rule as `rule="redraw"`. Its default, `"reflect"`, is the mirror, which
# keeps the promise that the rate stays inside.

# %%
tfr = ms.RandomWalk(initial=2.1, sd=0.1, low=1.6, high=2.4, rule="redraw")
run = ms.simulate(hartmann.model(), years=50, start=2000, paths=4000, seed=1, tfr=tfr)
assert np.isclose(run.total.std()[2050], spread(wide["fresh step"]), rtol=0.05)
compare("hartmann", "Table 3.5", hartmann.table(run))

# %% [markdown]
# The library agrees with our walk by hand, to within the luck of the draw, and both agree with the
# paper. The mean for 2050 is about 8.76 million and the standard deviation about 530,000. That is
# sixteen times what the timing of migration gave.
#
# ## Reading a fan
#
# A **fan chart** shows the quantiles year by year. The darkest band holds the middle half of the paths
# and the palest holds 95%.

# %% alt="Fan chart of the TFR from 2000 to 2049. It opens from 2.1 to fill the range from 1.6 to 2.4 within about ten years, and then stays as wide. Three single paths zigzag across it."
ax = run.drawn("tfr").plot()

# %% alt="Fan chart of Sweden's population from 2000 to 2050. It widens steadily, to between about 7.8 and 9.7 million. Three single paths are smooth curves."
ax = run.plot()

# %% [markdown]
# The TFR's fan stops widening once it meets the barriers, though the fresh step lets paths leak a
# little past them. Its median drifts from 2.1 down to 2.0, the middle of the range. The
# population's fan never stops, since it adds up every birth so far. The thin lines are single
# paths. Notice that none of the TFR's follows the edge of a band. An edge is where many different
# paths have been for a moment, and it is no scenario.
#
# With paths in hand, a question about chances is answered by counting.

# %%
run.total.probability(below=8_872_000).loc[[2010, 2030, 2050]].round(3)

# %% [markdown]
# The chance that a closed Sweden has fewer people than in 2000 is 2.5% in 2010, and 55% in 2050. The
# second column says how far another seed would typically move those figures. And where in the
# population does the doubt lie?

# %% alt="Population pyramid for 2050 with 95% bands. The bands are widest at the youngest ages, narrow towards age 49, and vanish from 50 up."
ax = run.plot_pyramid(2050)

# %% [markdown]
# From age 50 up there is no band at all, as those people were born before the projection began and
# mortality is fixed. The notch at 50 is the jump from the few births of the 1990s to a TFR of 2.1.
# Below 50 there is one layer of doubt, about the birth rate. Below about 25 there
# are two, because the number of mothers is uncertain as well.
#
# ## Narrower barriers, and migrants too
#
# The paper next narrows the range to 1.8-2.2. It gives no new starting value, so we keep 2.1.

# %% alt="One hundred populations in 2050 for the wide and the narrow barriers, in the order drawn and sorted. The wide ones run from about 7.7 to 9.9 million, the narrow ones from 8.2 to 9.2."
names = {"TFR 1.6-2.4": "Table 3.5", "TFR 1.8-2.2": "Table 3.6"}
ends = {key: hartmann.simulate(name, seed=1).total.at(2050) for key, name in names.items()}
axes = plot_repetitions(ends, title="100 paths each, with no migration")

# %%
tables = {
    n: hartmann.table(hartmann.simulate(f"Table 3.{n}", paths=4000, seed=1)) for n in (6, 7, 8)
}
compare("hartmann", "Table 3.6", tables[6])

# %% [markdown]
# Halving the range cuts the standard deviation from 530,000 to about 203,000, which is well under
# half. In a narrow corridor the walk strays less far, and it also crosses from side to side sooner,
# so that more of its highs and lows cancel. Our mean is 1.2% above the paper's. Starting at 2.0 would
# halve that gap, but we do not adjust an input to improve an answer that we mean to check.
#
# Tables 3.7 and 3.8 add Fourier migration, with means of 20,000 and 30,000 a year. Ours comes from the
# **synthetic** series of lesson 18.

# %%
compare("hartmann", "Table 3.7", tables[7])

# %%
compare("hartmann", "Table 3.8", tables[8])

# %% [markdown]
# Migration lifts the mean to 10.1 and 10.9 million, and hardly touches the spread. Independent sources
# of doubt add as squares, and $\sqrt{203^2 + 30^2}$ is only 205. Most of the rise that we do see comes
# from there being more women for the random TFR to act on.

# %%
added = tables[7].loc["mean", "both sexes"] - tables[6].loc["mean", "both sexes"]
compare("hartmann", "Section 3.2", {"added by 20,000 migrants a year": added})

# %% [markdown]
# The paper's text puts the effect of 20,000 migrants a year at about a million people. That counts the
# migrants and forgets their descendants. Its own tables differ by 1.43 million, and ours by 1.50.
#
# ## Summary
#
# - A random walk's spread grows with the square root of time. Barriers stop it, and are a judgement.
# - The rule at the barrier matters. The paper's tables follow "the barrier plus a fresh step".
# - Random fertility gives 2050 a standard deviation of about half a million, all of it under age 50.
# - The largest of several independent doubts nearly sets their total.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Derive.** With no barriers and $\sigma = 0.1$, after how many years does the band of two
# standard deviations around 2.1 reach down to 1.6? Give the exact figure, which is not a whole number.

# %%
answer = None
check("random_fertility.years_to_the_barrier", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (0.5 / (2 * 0.1)) ** 2
# ```
#
# Solve $2\sigma\sqrt{t} = 0.5$ to get 6.25 years. For nearly all of a fifty-year projection, then,
# it is the barriers and not the step size that set the range of the TFR.
#
# </details>

# %% [markdown]
# **2. Predict.** Keep mirror barriers at 1.6 and 2.4, and make the steps three times as large. Is the
# population of 2050 "more" or "less" uncertain than with $\sigma = 0.1$? Decide, and then simulate.

# %%
answer = None
check("random_fertility.larger_steps", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# calm, wild = (spread(ms.RandomWalk(initial=2.1, sd=sd, low=1.6, high=2.4)) for sd in (0.1, 0.3))
# answer = "less" if wild < calm else "more"
# ```
#
# Less, by about half. The range is the same, but the walk now crosses it in a few years, and booms
# cancel slumps. What makes a total uncertain is a rate that goes somewhere and *stays*.
#
# </details>

# %% [markdown]
# **3. Pensions.** `run.dependency_ratio("old")` is the number of people aged 65 and over for each
# person aged 15 to 64. What is the first year in which it differs from path to path? Reason first.

# %%
answer = None
check("random_fertility.first_doubt", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# doubt = run.dependency_ratio("old").std()
# answer = doubt.index[doubt > 1e-9][0]
# ```
#
# The first random cohort is aged 0 in 2001, so it is 15 in 2016. Until then this model claims to know
# the ratio exactly, which only shows what it leaves out: mortality and migration.
#
# </details>

# %% [markdown]
# ---
# Previous: [18. Fourier migration](18-fourier-migration.ipynb) · [Course map](00-start.ipynb) · Next: [20. Autoregressive migration](20-autoregressive-migration.ipynb)
