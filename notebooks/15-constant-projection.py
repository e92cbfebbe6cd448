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
# # 15. Projection with constant rates
#
# **If no rate ever changed after 1974, how many divorced women would Sweden have in 2004?**
#
# There were about 160 thousand in 1974, and it is tempting to answer "about the same". But a
# population is the work of past rates, and present rates may be pulling it somewhere quite
# different. A projection with constant rates shows where. It is not meant to come true: it is the
# baseline against which every assumption about change is measured.
#
# **Paper:** Rogers & Planck (1984), section 4, Tables 4 and 5.
#
# **Before you start:** projection and the stable population from
# [lesson 4](04-comparing-projections.ipynb), the reconstructed population of
# [lesson 13](13-swedish-inputs.ipynb), and [lesson 14](14-multistate-life-tables.ipynb).
#
# **Time:** 50 minutes.

# %%
import numpy as np
import pandas as pd

from mstate.course import check, setup
from mstate.papers import compare, rogers_planck

setup()
statuses = rogers_planck.scenario(4)
statuses

# %% [markdown]
# This is lesson 14's model of four states, with two additions that a projection needs: a starting
# population, and fertility. Married women have a level of 1.14 daughters and all others 0.63. Every
# baby starts as never married, whatever her mother is.
#
# ## One step by hand
#
# The step is the one you know, $K(x+1,\,t+1) = S(x)\,K(x,\,t)$. Take the women who were 25 in 1974.
# Like every number by status in 1974, theirs are reconstructed.

# %%
model, run = statuses.model(), statuses.project(50)
aged_25 = model.population.loc[25]
aged_26 = model.life_table().S(25) @ aged_25
assert np.allclose(aged_26, run.population(1975).loc[26])
pd.DataFrame({"25 in 1974": aged_25, "26 in 1975": aged_26}).round(-1)

# %% [markdown]
# In one year the never married lose about 2,400 of their number. The married gain only 1,300, because
# about 1,100 others pass on into divorce. No state can be projected alone: next year's divorcees
# depend on this year's wives, who depend on last year's brides.
#
# Births are each state's rates times its women, averaged over the start and the end of the year.

# %%
women = (run.population(1974) + run.population(1975)) / 2
births = (model.birth_rates * women).sum()
assert np.isclose(births.sum(), run.components.births[1974, "never married"])
births.round(-1)

# %% [markdown]
# Married women bear about 37 thousand of the 53 thousand daughters. So the influence runs both ways.
# Flows of marriage and divorce change the stock of wives, and the stock of wives sets the flow of
# births. The year's account shows all the flows together.

# %%
run.components.loc[1974].drop(columns="outside").round(-2)

# %% [markdown]
# Look at the last row. Nearly 27 thousand women become divorced, and only about 7 thousand leave the
# state, by remarriage or death. A stock that gains almost four for each one it loses is far from
# balance. It will grow until it is large and old enough for its losses to match its gains, and that
# takes a lifetime. The widows, by contrast, are much nearer their balance.
#
# ## Thirty years on

# %% alt="Swedish women by marital status from 1974 to 2024 under constant rates. The married fall from 1.9 to 1.4 million, the never married stay near 1.65 million, and the divorced rise from 160 thousand to overtake the widowed at about 420 thousand."
ax = run.plot()
title = ax.set_title("Constant rates, from the reconstructed population of 1974")

# %% [markdown]
# With every rate frozen, the divorced grow two and a half times by 2004, and the married lose a fifth.
# To set this beside the paper, `outlook` lays a model's results out like its Table 4: numbers, mean
# ages, shares and growth, for 1974, for 2004 and for the stable population.

# %%
outlook = rogers_planck.outlook(model)
assert np.allclose(outlook.loc["2004 thousands", run.totals.columns], run.totals.loc[2004] / 1000)
cells = outlook.add_prefix("4-state model, ", axis=0)
compare("rogers-planck", "Table 4", cells.filter(regex="2004 (thousands|mean age)", axis=0))

# %% [markdown]
# The paper has 416 thousand divorcees, and we have 421. Every state is within 1.5%, and the total
# within half a per cent. That is as near as we should hope to come from a reconstructed start, and it
# is a real test, since nothing about 2004 went into the reconstruction.
#
# The mean ages tell their own story. In 1974 the never married are mostly children, with a mean age of
# 20.5. By 2004 it is 24, as more adults stay in the state. The divorced age too, from 50 to 54. A state
# can keep its size while its members become quite different people, so always look behind a total.
#
# Could we have foreseen the number of divorcees without projecting? Roughly, yes. In a stationary
# population, each state's share of the people equals its share of a lifetime. Lesson 14 found that a
# girl can expect 8 of her 78 years as a divorcee.

# %%
lifetime = model.life_table().expectancy().loc["never married"]
shares = {"1974": run.totals.loc[1974], "2024": run.totals.loc[2024], "a lifetime": lifetime}
pd.DataFrame({name: 100 * part / part.sum() for name, part in shares.items()}).round(1)

# %% [markdown]
# The life table says 10.4%, and the population of 1974 had 4.0%. The projection closes that gap and
# goes a little past it, because a shrinking population is older than a stationary one, with fewer
# children and more of everyone else. This makes a useful test of any population: set its shares beside
# those of its own life table. Where they differ much, change is on the way, and no new behaviour is
# needed to bring it. It is the momentum of lesson 4, in marital status instead of age.
#
# ## Curves against data, again
#
# With one or two states nothing is reconstructed, and we can also project the observed rates. This
# separates two questions: whether we have the paper's method, and whether its curves are good enough.

# %%
models = {f"{n}-state model": rogers_planck.scenario(n).model() for n in (1, 2)}
models |= {f"{n}-state observed": rogers_planck.observed(n) for n in (1, 2)}
table_4 = pd.concat({name: rogers_planck.outlook(m).stack() for name, m in models.items()})
compare("rogers-planck", "Table 4", table_4.filter(like="2004 thousands"))

# %% [markdown]
# We are within 3 thousand of every printed figure, so the method is theirs. And the curves project
# 4,111 thousand women where the data project 4,121, a gap of a quarter of one per cent after thirty
# years. With two regions it is about twice that. Both are tiny beside what a small change in
# fertility would do, so little is lost by working with curves.
#
# Now notice something odd. The one-state model has 4,111 thousand women in 2004, and the four-state
# model about 4,040. They start from the same women, with practically the same births and deaths.
# Where have 70 thousand gone? Think about it: the next lesson gives the answer.
#
# ## Eight states
#
# Table 5 has the full model, by region and status together.

# %%
sweden = rogers_planck.scenario(8)
table_5 = rogers_planck.outlook(sweden.model()).add_prefix("8-state model, ", axis=0)
compare("rogers-planck", "Table 5", table_5.filter(regex="2004 (thousands|growth)", axis=0))

# %% [markdown]
# All eight numbers of women are within 1.5% of the print. Stockholm's divorcees, 31 thousand in 1974,
# more than triple. The growth rates of single states in 2004 have the right signs and rough sizes, but
# most are marked `differs`. One year's change in the number of widows depends on just which cohorts
# are entering and leaving widowhood, and a reconstruction from totals and averages is unlikely to
# know that.

# %% alt="Two pyramids by marital status, with Stockholm on the left of each and the rest of Sweden on the right. Between 1974 and 2004 the married band narrows, and the never married and divorced bands widen through middle age."
eight = sweden.project(30)
for year in (1974, 2004):
    ax = eight.plot_pyramid(year)
    ax.set(title=f"Women in {year} (1974 is reconstructed)", xlim=(-20_000, 80_000))

# %% [markdown]
# The change climbs the pyramid one cohort at a time. By 2004 the women under 50 have spent their adult
# lives under the new rates, and about a quarter of those in their forties have never married. The
# older ones had married before 1974, and still carry the old pattern.
#
# ## The long run
#
# In the end the starting population is forgotten, and every state grows at one rate, with a fixed
# share. These figures depend on the rates alone, so they owe nothing to the reconstruction.

# %%
compare("rogers-planck", "Table 5", table_5.filter(regex="stable (share|growth)", axis=0))

# %% [markdown]
# The population shrinks by 0.62% a year, against the paper's 0.64%. About 11% of all women are
# divorced, up from 4%, and 35% are married, down from 46%. Now the same for one state and for two.

# %%
compare("rogers-planck", "Table 4", table_4.filter(like="stable").filter(like="total"))

# %% [markdown]
# Two states agree, and one state does not. Who is wrong? A rough rule settles it. A population
# changes by its net reproduction rate, here 0.893, in each generation of about 27 years, so
# $r \approx \ln(0.893)/27 = -0.0042$. The printed $-0.0016$ is impossible, and it is also at odds
# with the column beside it. We can even find where it came from.

# %%
nation = rogers_planck.observed(1).project(70, start=1974)
path = pd.DataFrame(
    {"growth": nation.growth_rates["Sweden"], "mean age": nation.mean_age["Sweden"]}
)
path.loc[2004::10].round({"growth": 4, "mean age": 1})

# %% [markdown]
# The printed pair, $-0.0016$ and 41.8 years, is the projection in 2014. A plausible story is that the
# authors' program declared stability when all states grew at the same rate, a test that one state
# passes at its first chance. We cannot prove that, but the moral stands: get the stable population from
# the eigenvalue, and not by projecting until things look calm.
#
# ## Opening the borders
#
# So far nobody enters or leaves Sweden. Migrants from abroad cannot have a rate, because the people
# at risk are outside the model. They are given as numbers by age and state, and added at the end of
# each step. Suppose, **for illustration**, that 5,000 never-married women arrive in Stockholm each
# year, spread evenly over ages 20 to 29.

# %%
arrivals = {"Stockholm, never married": pd.Series(500, index=range(20, 30))}
gain = sweden.project(30, arrivals=arrivals).by("region").totals - eight.by("region").totals
gain.loc[[1975, 1984, 2004]].round(-3)

# %% [markdown]
# By 2004, 150 thousand have arrived, and the population is larger by about 200 thousand, because
# they have had daughters. Almost a third of the gain is outside Stockholm, since the newcomers take on
# the rates of the place, its out-migration included. `departures=` works in the same way.
#
# One limit remains. The model has women only, so it marries them to men whom it never counts. A male
# model run beside it would not produce the same number of weddings, nor one dead husband for each new
# widow. This is the **two-sex problem**, and the paper leaves it open.
#
# ## Summary
#
# - Constant rates do not mean a constant population. Stocks take a lifetime to catch up with flows.
# - Model curves project nearly the same totals as the observed rates.
# - The paper's states in 2004 are reproduced within 1.5%, from a reconstructed start.
# - Its one-state "stable" figures are those of 2014.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Overtaking.** In `run`, what is the first year in which divorcees outnumber widows?

# %%
answer = None
check("constant_projection.overtaking", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (run.totals["divorced"] > run.totals["widowed"]).idxmax()
# ```
#
# It is 2003. Both lines help: widows begin to decline around 1990, partly because a woman who has
# divorced, or never married, cannot be widowed.
#
# </details>

# %% [markdown]
# **2. Halving.** How many years does the stable eight-state population take to halve?

# %%
answer = None
check("constant_projection.halving", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = np.log(0.5) / sweden.model().stable().growth_rate
# ```
#
# From $e^{rt} = 1/2$ it takes 111 years. Yet the total in 2004 is only 2% below that of 1974. The
# young age structure of 1974 hides the decline for a generation.
#
# </details>

# %% [markdown]
# **3. Forgetting the start.** Make every woman of 1974 never married, keeping her age, and project the
# four states with `statuses.replace(population=...)`. Predict first: is the share married in 2024 far
# from the 36% of `run`, or near it? Give that share as a fraction.

# %%
answer = None
check("constant_projection.all_single", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# single = 0 * model.population
# single["never married"] = model.population.sum(axis=1)
# totals = statuses.replace(population=single).project(50).totals.loc[2024]
# answer = totals["married"] / totals.sum()
# ```
#
# It is near: 0.345. By 2024 everyone under 65 has lived her whole adult life inside the projection.
# If even so absurd a start is mostly forgotten, the errors of our reconstruction will be too.
#
# </details>

# %% [markdown]
# ---
# Previous: [14. Multistate life tables](14-multistate-life-tables.ipynb) · [Course map](00-start.ipynb) · Next: [16. Projection with changing rates](16-variable-projection.ipynb)
