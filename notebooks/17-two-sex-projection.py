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
# # 17. Two sexes
#
# **Sweden had 8.9 million people in 2000. How many will it have in 2050, and how sure can we be?**
#
# Every projection so far has been a single line: these rates, that future. This lesson and the
# next three replace the line with a spread of futures, and put a width on it. First we need a yardstick
# to measure the spread against. This lesson builds it: a whole nation of women and men, with a door
# to the outside world, projected in the traditional way.
#
# **Paper:** Hartmann (2004), sections 1 and 2, and Table 3.2.
#
# **Before you start:** the projection step, births and momentum from
# [lesson 4](04-comparing-projections.ipynb); the model schedules of
# [lesson 10](10-logit-system.ipynb) and [lesson 12](12-fertility-marriage-work.ipynb).
#
# **Time:** 50 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.hartmann import plot_age_patterns, plot_lines
from mstate.papers import compare, hartmann

setup()

# %% [markdown]
# ## Rebuilding Sweden in 2000
#
# The paper prints totals and nothing by age, so everything by age here is a **reconstruction**. It
# is a fair test of the model schedules, which were invented for just this plight. We start from the
# United Nations' estimates for the middle of 2000, in five-year groups, and graduate them to single
# years.

# %%
groups = ms.datasets.load("sweden_pop_5yr_wpp2024").query("year == 2000").set_index("age")
people = pd.DataFrame({sex: ms.graduate_counts(g.population) for sex, g in groups.groupby("sex")})
people.sum()

# %% [markdown]
# The paper has 4,485,772 females and 4,386,522 males, so we are out by about two hundred people in
# nine million. The death rates come from the same source and are graduated in the same way.

# %%
rates = (
    ms.datasets.load("sweden_mx_abridged_decadal_wpp2024").query("year == 2000").set_index("age")
)
deaths = pd.DataFrame({sex: ms.graduate_rates(g.mx) for sex, g in rates.groupby("sex")})
(1000 * deaths.loc[[0, 30, 60, 90]]).round(2)

# %% [markdown]
# These are deaths per thousand person-years. Men die faster at each of these ages, and at 30 more
# than twice as fast.
#
# For fertility we keep the level and the profile apart, since the level is what we shall soon make
# random. The level is the **total fertility rate**, or TFR: the sum of the birth rates over all
# ages, counting babies of both sexes. It is the number of children that a woman would have if she
# lived through those rates. The profile $p(x)$ adds up to one, so that
#
# $$ f(x) = \text{TFR} \times p(x). $$
#
# Swedish mothers in 2000 had a mean age of 29.85 years, with a standard deviation of 5.14. A double
# exponential needs a mode as well, and we assume one just below the mean.

# %%
mothers = ms.DoubleExponential.from_moments(mean=29.85, variance=5.14**2, mode=29.5)
profile = ms.split_total(1, mothers, ages=range(15, 50)).reindex(people.index, fill_value=0)
round(profile.loc[25:34].sum(), 2)

# %% [markdown]
# Two births in three are to women aged 25 to 34.
#
# ## Men as a state
#
# It takes two to make a baby, so here is the two-sex problem of
# [lesson 15](15-constant-projection.ipynb) again. If the men double and the women do not, what
# happens to births? Any answer is non-linear, and the data seldom tell the answers apart. The usual
# way out is to let the women decide. In a **female-dominant** model, births depend on women alone,
# and a fixed share of the babies are boys. Nature supplies about 105 boys for every 100 girls, the
# **sex ratio at birth**.
#
# For us that needs nothing new. "Female" and "male" are two states, with no moves between them. One
# has birth rates of zero, and babies, in place of taking their mother's state, are shared out.

# %%
table = pd.DataFrame({"population": people.stack(), "death_rate": deaths.stack()})
table["birth_rate"] = pd.DataFrame({"female": 2.1 * profile, "male": 0.0}).stack()
sweden = ms.two_sex_model(table.rename_axis(["age", "sex"]), sex_ratio=1.05)
assert np.allclose(sweden.birth_rates, hartmann.model(tfr=2.1).birth_rates)

# %% alt="Population pyramid of Sweden in 2000, women to the left and men to the right. It bulges near ages 8, 33 and 53, and women outnumber men at the top."
ax = sweden.plot()
title = ax.set_title("Sweden in 2000, reconstructed from five-year groups")

# %% [markdown]
# The pyramid remembers three booms: those born in the 1940s, their children of the 1960s, and their
# grandchildren of about 1990. At its foot is the slump of the late 1990s. From here on,
# `hartmann.model(tfr)` builds this model in one call.
#
# Now one step by hand. With no moves, $S$ is a number for each age and sex. Births are the birth
# rates times the average number of women during the year. Of the babies, $1/2.05$ are girls, and a
# share $1/(1 + d(0)/2)$ of each sex live to the end of the year.

# %%
K, d = people.to_numpy(), deaths.to_numpy()
survivors = K * (1 - d / 2) / (1 + np.vstack([d[1:], d[-1]]) / 2)
K_next = np.vstack([[0, 0], survivors[:-2], survivors[-2:].sum(axis=0)])
births = 2.1 * profile @ (K[:, 0] + K_next[:, 0]) / 2
K_next[0] = births * np.array([1, 1.05]) / 2.05 / (1 + d[0] / 2)

# %%
assert np.allclose(K_next, sweden.project(years=1, start=2000).population(2001))
round(births), K_next[0].round()

# %% [markdown]
# There are about 122,000 births, which leave 59,655 girls and 62,600 boys under one year old in 2001.
# The library agrees at every age. Sweden's real TFR in 2000 was 1.56, which would give only 91,000
# births. So 2.1 was no forecast for the coming year: it is the round figure for replacement.
#
# ## Two traditional projections
#
# Hold mortality still, and keep the population **closed**, with no migration. Projection I has a
# TFR of 2.1 for fifty years, and projection II has 1.8.

# %%
runs = {"I": hartmann.model(tfr=2.1), "II": hartmann.model(tfr=1.8)}
runs = {name: model.project(years=50, start=2000) for name, model in runs.items()}
in_2050 = pd.DataFrame({name: run.totals.loc[2050] for name, run in runs.items()}).T
in_2050 = in_2050.add_suffix("s").assign(**{"both sexes": in_2050.sum(axis=1)})
compare("hartmann", "Table 3.2", in_2050)

# %% [markdown]
# We get 8.97 million under I, where the paper has 9.01, and 7.88 million under II, where it has
# 7.93. That is within 1% after fifty years, from inputs that the author never saw. Both of ours are
# a little low, and we cannot say for certain why; the next lesson turns up a clue.

# %% alt="Two lines from 2000 to 2050. With a TFR of 2.1 the population rises to 9.16 million in 2025 and falls back to 8.97. With 1.8 it falls to 7.88 million."
totals = {name: run.totals.sum(axis=1) for name, run in runs.items()}
ax = plot_lines(totals, "People", title="No migration, and a TFR of 2.1 (I) or 1.8 (II)")

# %% [markdown]
# Three tenths of a child separate the two assumptions, and they open a gap of 1.1 million people.
# Even at replacement the line is not flat. It rises until 2025, and then falls as the large cohorts
# of the 1940s die. A rate sets where a population is heading, and the age structure sets the route.
#
# ## Opening the door
#
# As in lesson 15, outside migration enters as a *number* and not as a rate, since those at risk of
# arriving are the rest of the world. **Net migration**, arrivals less departures, is shared among
# the ages and sexes by fixed shares $g(x)$, and added at the end of each step:
#
# $$ K(x+1,\,t+1) = S(x)\,K(x,\,t) + z(t)\,g(x+1), $$
#
# where $z(t)$ is the year's total. The paper splits it evenly between the sexes, and shows the ages
# only in figures. We use lesson 10's simplified standard, without its constant.

# %% alt="Three panels by age: death rates on a logarithmic scale, men above women; a bell-shaped curve of birth rates peaking at 29; and net migrants, high in infancy and peaking in the early twenties."
shares = hartmann.migrant_shares()
axes = plot_age_patterns(sweden, shares)

# %% [markdown]
# Compare the middle and right-hand panels. Migrants arrive just before the ages of childbearing, or
# as small children. So each brings more than one person to the future population. Let 20,000 come
# every year, a million in all.

# %%
open_door = sweden.project(years=50, start=2000, net_migration=20_000 * shares)
round(open_door.totals.loc[2050].sum() - totals["I"][2050], -3)

# %% [markdown]
# A million migrants make the population of 2050 larger by 1.53 million. Their children and
# grandchildren far outnumber their deaths. This assumes that migrants take on Swedish rates on the day
# they land, which is one more thing that a net figure cannot check.
#
# A number, unlike a rate, can ask for the impossible. A rate of leaving takes a share of those who
# are there. A negative net number takes people whether they are there or not. Watch what happens if
# we demand 150,000 net emigrants a year.

# %%
exodus = sweden.project(years=50, start=2000, net_migration=-150_000 * shares)
print(*exodus.warnings)

# %% [markdown]
# The library empties an age group and stops there, and it tells us. Heed such a note: the run no
# longer has the migration that you asked for.
#
# ## Why a line is not enough
#
# Each of these projections holds fertility still for half a century. Here is what it really did, in
# Gapminder's series for Sweden. The paper's first figure makes the same point over the whole
# twentieth century.

# %% alt="Sweden's total fertility rate from 1964 to 2013. It falls from 2.5 to 1.6, climbs to 2.1 in 1990, drops to 1.5 in 1999 and rises again to near 2."
tfr = ms.datasets.load("sweden_tfr_1964_2013_gapminder_bokeh").set_index("year").tfr
ax = plot_lines({"TFR": tfr}, "TFR (children per woman)", title="Sweden, 1964-2013")

# %% [markdown]
# It was 2.14 in 1990 and 1.51 nine years later. That swing is twice the gap between projections I
# and II. Migration is more restless still. Sweden lost people on balance until about 1930, and has
# gained in most years since, in surges after the Second World War. Between 1953 and 2002 the net
# figure was once as low as −11,685 and once as high as 50,937.
#
# The traditional response is to publish a high, a middle and a low variant. But nobody can say how
# likely it is that the truth will lie between them. And a "high" variant is high in every single
# year, which no real series has ever been. Variants can overstate the doubt about a total, in which
# good and bad years partly cancel, and understate the doubt about a single school year.
#
# A **stochastic projection** takes another course. It describes how the rates *wander*, draws one
# possible history from that description, and projects it. Then it does so again, hundreds or
# thousands of times. Each repetition is a **path**: like those of lesson 16, but drawn by chance.
# The share of paths that end above ten million is then a probability, as trustworthy as the
# description was. The next three lessons are about such descriptions.
#
# ## Summary
#
# - Two sexes are two states. Women have all the births, and the sex ratio at birth shares them out.
# - Fertility is a level, the TFR, times a fixed profile. Net migration is a total times fixed
#   shares.
# - With no migration, Sweden in 2050 has 9.0 million people at a TFR of 2.1, and 7.9 million at 1.8.
# - Real rates wander, and a set of variants gives no probabilities.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Is 2.1 really replacement?** A population replaces itself when a newborn girl can expect one
# daughter. Her expected daughters are the TFR, times the share of babies who are girls, times
# $\sum_x p(x) L(x)$, where $L$ is for females. Which TFR makes that exactly one? You can find
# $L(x)$ with `sweden.life_table().L(x).loc["female", "female"]`.

# %%
answer = None
check("two_sex_projection.replacement", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# life = sweden.life_table()
# alive = sum(profile[x] * life.L(x).loc["female", "female"] for x in range(15, 50))
# answer = 2.05 / alive
# ```
#
# It is 2.07. Of the 0.07 above two children, 0.05 makes up for the surplus of boys, and only 0.02
# for the girls who die before they can be mothers.
#
# </details>

# %% [markdown]
# **2. Predict, then check.** Suppose that the 20,000 migrants a year were all men, at the same ages.
# Would they add more or fewer than a million people to the population of 2050? Compute how many.

# %%
answer = None
check("two_sex_projection.only_men", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# men = {"male": 40_000 * shares["male"]}
# run = sweden.project(years=50, start=2000, net_migration=men)
# answer = run.totals.loc[2050].sum() - totals["I"][2050]
# ```
#
# About 893,000: the million, less those who have died. In a female-dominant model men father
# nobody. That is harmless while the sexes are near balance, and misleading when they are not.
#
# </details>

# %% [markdown]
# **3. Who can feel it?** Without running anything, say which is the youngest age at which
# projections I and II have exactly the same number of people in 2030.

# %%
answer = None
check("two_sex_projection.untouched", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# gap = (runs["I"].population(2030) - runs["II"].population(2030)).sum(axis=1)
# answer = gap.index[gap.abs() < 0.001][0]
# ```
#
# Age 30. Thirty steps have produced thirty cohorts, aged 0 to 29. Everyone older was alive in 2000,
# and no doubt about fertility can touch them. That is why pensioners can be projected much further
# ahead than pupils.
#
# </details>

# %% [markdown]
# ---
# Previous: [16. Projection with changing rates](16-variable-projection.ipynb) · [Course map](00-start.ipynb) · Next: [18. Fourier migration](18-fourier-migration.ipynb)
