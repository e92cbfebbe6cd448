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
# # 18. Fourier migration
#
# **If the next fifty years of migration were like the last fifty, but in another order, how much
# would it matter?**
#
# History ran only once. To put a spread on a projection we need many histories, each as believable
# as the real one. This lesson makes them by taking a series apart into waves and putting it together
# differently. The result is a remarkably narrow forecast, and the best part of the lesson is finding
# out why.
#
# **Paper:** Hartmann (2004), section 3.1, with Tables 3.1, 3.3 and 3.4.
#
# **Before you start:** [lesson 17](17-two-sex-projection.ipynb); cosines, and the standard deviation.
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.hartmann import plot_lines, plot_repetitions, plot_waves
from mstate.papers import compare, hartmann

setup()

# %% [markdown]
# ## A series to imitate
#
# The paper starts from Sweden's net migration in 1953-2002, which it draws and does not print. The
# course ships a **synthetic stand-in**. None of its values belongs to a real year. It was made to
# have the real series' mean, its standard deviation and its likeness from one year to the next.

# %%
synthetic = hartmann.net_migration()
compare("hartmann", "Table 3.1", synthetic.agg(["mean", "std"]))

# %% [markdown]
# The mean is 16,707 people a year and the standard deviation 13,611. They are marked `input`, since
# we put them in and can take no credit for getting them out.
#
# You can use the real series. Download Statistics Sweden's table of population and population
# changes since 1749, and run these lines. Then use `real` wherever this lesson has `synthetic`, and
# give `series=real` to `hartmann.simulate`.
#
# ```python
# changes = ms.read("population-changes.xlsx").set_index("year")
# real = (changes.immigrations - changes.emigrations).loc[1953:2002]
# ```
#
# ## Taking it apart
#
# The simplest way to make a new history is to shuffle the years. That keeps the mean and the
# variance, but it breaks up the runs of good and bad years, and migration comes in runs. We want to
# keep the rhythm and lose only the timing.
#
# Any series of $n$ numbers can be written exactly as its mean plus waves that fit into it once,
# twice, and so on up to $n/2$ times. This is its **finite Fourier series**:
#
# $$ z(t) = \bar z + \sum_{k=1}^{n/2} A_k \cos\!\left(\frac{2\pi k t}{n} + \theta_k\right). $$
#
# The **amplitude** $A_k$ says how strong a wave is, and the **phase** $\theta_k$ says when it peaks.
# NumPy's fast Fourier transform finds both. Try it on five years, in thousands of migrants.

# %%
z, t, k = np.array([10, 30, 25, 5, 15]), np.arange(5), np.array([[1], [2]])
waves = np.fft.rfft(z)[1:, None]
A, theta = 2 * np.abs(waves) / 5, np.angle(waves)
assert np.allclose(z, z.mean() + (A * np.cos(2 * np.pi * k * t / 5 + theta)).sum(axis=0))
A.ravel().round(2)

# %% [markdown]
# Two waves, with amplitudes of 10.4 and 8.0 thousand, rebuild the five numbers exactly. Now keep the
# amplitudes, and draw each phase at random from anywhere on the circle.

# %%
phases = np.random.default_rng(1).uniform(0, 2 * np.pi, (2, 1))
new = z.mean() + (A * np.cos(2 * np.pi * k * t / 5 + phases)).sum(axis=0)
pd.DataFrame([z, new], ["old", "new"]).assign(
    mean=[z.mean(), new.mean()], var=[z.var(), new.var()]
).round(1)

# %% [markdown]
# Every year has changed, yet the mean is still 17 and the variance still 86. That is no luck. A
# whole number of cycles adds up to zero wherever it starts, so no phase can move the mean. And the
# variance is $\tfrac12\sum A_k^2$, in which no phase appears. The method is called **phase
# randomisation**, and the paper calls each new series a pseudo-realisation.
#
# With an even number of years there is one catch. The fastest wave simply alternates up and down, and
# sliding it sideways would change its size. `ms.Fourier` keeps that wave or turns it over.

# %%
histories = ms.Fourier(synthetic).sample(50, start=1953, paths=1000, seed=1).to_numpy()
assert np.allclose(histories.mean(axis=1), synthetic.mean())
assert np.allclose(histories.std(axis=1, ddof=1), synthetic.std())

# %% alt="The synthetic series of net migration from 1953 to 2002 and one Fourier path. They swing equally widely and equally slowly, and peak in different years."
lines = {"synthetic stand-in": synthetic, "one path": pd.Series(histories[0], synthetic.index)}
ax = plot_lines(lines, "Net migrants a year", title="The same waves, with other phases")

# %% alt="Bar chart of the amplitudes of the 25 waves in the synthetic series. The slow waves, with up to about seven cycles in fifty years, are the strongest."
ax = plot_waves(synthetic)

# %% [markdown]
# The two lines could be twins brought up apart. What they share is the bar chart, in which slow
# waves are strong and fast ones are weak. That is what "coming in runs" looks like in the language
# of waves. In treating every timing as equally likely we assume that the series is **stationary**:
# that its behaviour does not depend on the date. (The word has nothing to do with lesson 2's
# stationary population.) A real trend would be taken for a slow wave, and slid about with the rest.
#
# ## A hundred futures
#
# `ms.simulate` is `project` with random inputs. For each path it draws fifty years of net migrants,
# shares them among ages and sexes, and takes the same fifty steps as before. The `seed` fixes the
# random numbers, so that you and we see the same paths. This is the paper's projection A.

# %%
sweden, shares = hartmann.model(tfr=2.1), hartmann.migrant_shares()
migration = {"net_migrants": ms.Fourier(synthetic), "net_migration": shares}
run = ms.simulate(sweden, years=50, start=2000, paths=100, seed=1, **migration)
run

# %% [markdown]
# Each row sums up 100 populations. In 2050 their mean is 10.25 million, and their standard deviation
# is a mere 33,000. The columns headed 2.5% and 97.5% are **quantiles**, and the middle 95% of the paths
# lie between them. The paper's interval, the mean plus or minus two standard deviations, is nearly the
# same thing.
#
# Read down the `std` column, though. The spread grows until about 2030, and then it *shrinks*. We seem
# to know more about 2050 than about 2010! Keep that in mind while we check the tables.
#
# Projection B is A with a TFR of 1.8. C and D repeat the pair with the series raised to a mean of
# 30,000. `hartmann.simulate` knows them by name.

# %% alt="One hundred populations in 2050 for each of projections A, B and D, in the order drawn and sorted. Each forms a thin band, near 10.25, 9.07 and 10.02 million."
ends = {name: hartmann.simulate(name, paths=100, seed=1).total.at(2050) for name in "ABD"}
axes = plot_repetitions(ends, title="100 paths each, from the synthetic series")

# %% [markdown]
# The bands are thin and far apart. The *assumptions* move the answer by a million, and the *timing* of
# migration by some tens of thousands. For the comparison we use 2,000 paths, so that our own luck
# hardly counts.

# %%
tables = {name: hartmann.table(hartmann.simulate(name, paths=2000, seed=1)) for name in "ABCD"}
tables = pd.concat(tables)
compare("hartmann", "Table 3.3", tables)

# %%
compare("hartmann", "Table 3.4", tables)

# %% [markdown]
# All twelve means are within half of one per cent. All twelve standard deviations are too small, at
# about 0.8 to 0.9 of the paper's. The stand-in is not the culprit, for the real series gives even
# less, 0.7 to 0.8. Something else is going on.
#
# ## Why so narrow?
#
# Every path has the same mean, so every path brings exactly the same number of migrants: 50 times
# 16,707. A path that has had more than its share by 2025 *must* have fewer afterwards. The paths fan
# out, and then they are reeled in. All that is left by 2050 is that early migrants have had longer to
# raise children.
#
# We can measure that. Let $v(t)$ be the people in 2050 for each migrant of year $t$. To find it, hand
# `simulate` our own paths: an array in which path $t$ has a single migrant, in year $t$.

# %% alt="The people in 2050 for each migrant, by year of arrival. The line falls from about 1.86 for 2000 to 1 for 2049."
one_migrant = ms.simulate(sweden, 50, start=2000, net_migrants=np.eye(50), net_migration=shares)
closed = sweden.project(50, start=2000).totals.loc[2050].sum()
v = one_migrant.total.at(2050).to_numpy() - closed
ax = plot_lines(
    {"v": pd.Series(v, range(2000, 2050))}, "People in 2050 per migrant", xlabel="Year of arrival"
)

# %% [markdown]
# A migrant of 2049 counts for one person, and a migrant of 2000 for 1.86. With the rates fixed,
# each migrant adds her share whoever else comes. So the population of 2050 is the closed population
# plus $\sum_t v(t)\,z(t)$. One product now replaces the whole simulation.

# %%
drawn = run.drawn("net_migrants").to_numpy()
assert np.allclose(closed + drawn @ v, run.total.at(2050))
round((histories @ v).std(), -3)

# %% [markdown]
# Our thousand histories give 32,000, much as the hundred paths did. If $v$ were flat it would be
# exactly zero. So this spread is a small remainder, left over when large swings cancel, and
# anything that spoils the cancelling will show. Suppose that a program used only 49 of each path's
# 50 values. It is an easy slip, when the first row of a table is the starting year. The total would
# then vary from path to path.

# %%
added = pd.DataFrame({"50 years": histories @ v, "49 years": histories[:, 1:] @ v[1:]})
found = pd.DataFrame({"std": added.std().round(-3), "per migrant": added.mean() / (50 * 16_707)})
found.loc["the paper"] = [38_489, (10_234_730 - 9_006_916) / (50 * 16_707)]
found.round(2)

# %% [markdown]
# Losing one year raises the standard deviation to the paper's level. It also mends most of a second
# discrepancy, in the people added for each migrant that was meant to come. The paper's projections
# A and I imply 1.47, and the lost year takes us from 1.53 to 1.49. And here is the clue that lesson
# 17 promised. Our projection II was 0.64% below the paper's, and by its end it loses 0.46% a year.
# A run that was one step short would explain most of that too.
#
# So we have a probable cause. We do not have the author's program, and we thought of the idea after
# seeing the gap, so the status stays `differs`.
#
# The larger moral is about the method. Phase randomisation answers the question, "what if the average
# is known, and only the timing is not?" Nobody knows the average of the next fifty years. An interval
# of ±70,000 around ten million is correct arithmetic on an assumption that no forecaster holds.
# [Lesson 20](20-autoregressive-migration.ipynb) lets the average go free.
#
# ## Summary
#
# - A series is its mean plus waves. New phases give a new history with the same mean, variance and rhythm.
# - `ms.simulate` projects many such histories, and sums them up by means, standard deviations and quantiles.
# - Over the series' own length every path has the same total, so the final spread is very small.
# - A simulation's spread reflects only what was allowed to vary.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Half-way.** How many times larger is the standard deviation of projection A's population in 2025
# than in 2050? Guess, and then use 2,000 paths and `.total.std()`.

# %%
answer = None
check("fourier_migration.half_way", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# spread = hartmann.simulate("A", paths=2000, seed=1).total.std()
# answer = spread[2025] / spread[2050]
# ```
#
# About 2.6 times. In 2025 a path may be far ahead of its quota or far behind. The narrow interval for
# 2050 is an accident of projecting for exactly as many years as the series has.
#
# </details>

# %% [markdown]
# **2. Predict.** Projections A and C differ only in their mean migration, 16,707 against 30,000. On
# the same seed, what is C's standard deviation in 2050 divided by A's? Use $\sum_t v(t)\,z(t)$.

# %%
answer = None
check("fourier_migration.raised_mean", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = tables.loc[("C", "std"), "both sexes"] / tables.loc[("A", "std"), "both sexes"]
# ```
#
# Exactly 1. Adding a constant to every $z(t)$ adds the same number of people to every path. The paper
# has 38,489 and 36,708, and that difference is only the luck of two sets of 100 paths.
#
# </details>

# %% [markdown]
# **3. Derive.** Suppose that migrants neither died nor had children, so that $v(t) = 1$, and that a
# program lost one of the fifty years. What would the standard deviation of the 2050 population be?

# %%
answer = None
check("fourier_migration.lost_year", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = synthetic.std(ddof=0)
# ```
#
# About 13,500. All fifty values add up to a constant, so 49 of them add up to that constant less the
# missing one. The sum therefore varies just as much as a single year does.
#
# </details>

# %% [markdown]
# ---
# Previous: [17. Two sexes](17-two-sex-projection.ipynb) · [Course map](00-start.ipynb) · Next: [19. Random fertility](19-random-fertility.ipynb)
