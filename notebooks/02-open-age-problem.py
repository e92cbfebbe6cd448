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
# # 2. The open age problem
#
# **How many Swedish women will be 85 or older next year?**
#
# It sounds like the easiest question in forecasting. They are all alive already, we have counted
# them, and we know their death rates. Yet the textbook method of the early 1980s answers that their
# number will leap by almost a quarter in twelve months. In this lesson we build that method, catch it
# inventing people, and try a first repair.
#
# **Paper:** Just & Liaw (1983), introduction and sections 1 and 2.
#
# **Before you start:** $M$ and $P$ from [lesson 0](00-start.ipynb); $l$ and $L$ from
# [lesson 1](01-swedish-data.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.just_liaw import plot_survivorship
from mstate.papers import compare

setup()
sweden = ms.Model.from_counts(ms.datasets.load("sweden_1974_females"))

# %% [markdown]
# ## Ageing a population by one year
#
# A life table follows people from birthday to birthday. A population is counted on one day, when
# those "aged 60" are anywhere between 60 and 61. To carry them a year forward we need the share of an
# *age group* that is alive, one group older, a year later. This is the **survivorship proportion**,
# $S(x)$.
#
# The life table supplies it, through a change of viewpoint. Imagine a steady trickle of births, at
# one a year for ever, and that the rates never change. The number of people aged $x$ on any day is
# then $L(x)$: the life table is also a picture of a **stationary population**. In it, this year's
# $L(x)$ people are next year's $L(x+1)$, so
#
# $$ S(x) = \frac{L(x+1)}{L(x)}. $$
#
# We try it first on Sweden as a single state, with the two regions merged.

# %%
nation = sweden.merge_states().life_table()
L = {age: nation.L(age).squeeze() for age in (83, 84, 85)}
round(L[84] / L[83], 5)

# %% [markdown]
# Of the women aged 83, 89.5% are alive a year later, aged 84. That is a sensible number. The last
# pair of groups needs a rule of its own, the **terminal treatment**. The **conventional** one
# simply carries on as before.

# %%
by_hand = {"L(84)": L[84], "L(85+)": L[85], "S(84)": L[85] / L[84]}
compare("just-liaw", "Section 1", by_hand)

# %% [markdown]
# A survivorship "proportion" of 4.94! Each woman of 84 is to become five women of 85 and over. The
# fault is plain once we ask what the two numbers count. $L(84)$ is one cohort. $L(85{+})$ is all the
# cohorts from 85 to the end of life. Their ratio compares two different sets of people.
#
# The convention balances its books with a second fiction: it sets $S(85{+}) = 0$, so that everyone
# already in the open group dies within the year. Each year the oldest women are wiped out, and a new
# set is conjured from the 84-year-olds. In a stationary population the two errors cancel exactly,
# which is how they went unnoticed for so long. They are also milder with five-year groups, where the
# last closed group and the open one are nearer in size.
#
# ## The same with two regions
#
# With several states, $l(x)$ and $L(x)$ are matrices. Column $j$ follows a baby born in state $j$,
# and row $i$ says how much of her survival, or of her person-years, falls in state $i$.

# %%
table = sweden.life_table()
table.L(84).round(4)

# %% [markdown]
# A girl born in Stockholm can expect to live 0.117 of a year at age 84 in Stockholm, and 0.249 of a
# year at that age elsewhere. Both are small because most girls have died by then. The definition of
# $S$ is still $L(x+1) = S(x)\,L(x)$, so we divide as before. Matrices care about order, and the
# inverse goes on the right:
#
# $$ S(x) = L(x+1)\,L(x)^{-1}. $$

# %%
inv = np.linalg.inv
S_83 = table.L(84).to_numpy() @ inv(table.L(83))
S_83.round(4)

# %% [markdown]
# The place of birth has cancelled out, and the column is now where a woman lives today. Of
# Stockholm's 83-year-olds, 89.32% are alive and in Stockholm a year later, and 0.38% are alive in
# the rest of Sweden. Every entry of a proper $S$ lies between 0 and 1, and no column adds up to more
# than 1. Now the conventional last step, the paper's equations (4) and (5).

# %%
conventional = table.S(84, terminal="conventional")
assert np.allclose(conventional, table.L(85).to_numpy() @ inv(table.L(84)))
compare("just-liaw", "Equation 5", conventional)

# %% [markdown]
# Each cell is named by its row and then its column, so by destination and then origin. The diagonal
# is about 5 again. The other two entries look innocent, and they are just as wrong: 0.058 would mean
# that one Stockholm woman of 84 in seventeen leaves within the year, when her rate of leaving is
# under one in two hundred.
#
# The status is `close` and not `exact`, because we differ in the fifth decimal. The cause can be
# tracked down. The authors worked from rates with six decimals, and we work from the counts. Round
# our rates as theirs were, and the differences vanish.

# %%
rounded = sweden.replace(
    death_rates=sweden.death_rates.round(6), move_rates=sweden.move_rates.round(6)
)
compare("just-liaw", "Equation 5", rounded.life_table().S(84, terminal="conventional"))

# %% [markdown]
# All four now match to the last digit. That tells us something about the authors' program, and it
# tells us that our formula is theirs.
#
# ## What it does to a projection
#
# A **projection** works out the future of a population under stated rates. Write $K(x, t)$ for the
# people aged $x$ in year $t$, a vector with one entry for each state. One step of it is
#
# $$ K(x+1,\,t+1) = S(x)\,K(x,\,t), $$
#
# together with a rule for babies that can wait until lesson 4. Apply the conventional matrix to the
# 2,132 and 10,169 women who were 84 in 1974.

# %%
oldest_1975 = conventional @ sweden.population.loc[84]
compare("just-liaw", "Equation 7", oldest_1975)

# %% [markdown]
# The projection has 11,237 women of 85 and over in Stockholm, and 49,512 in the rest of Sweden. A
# year earlier there were 8,789 and 40,714. The library's `project` gives the same figures, and from
# them we take the growth in per cent.

# %%
oldest = sweden.project(years=1, start=1974, terminal="conventional").aged(85)
assert np.allclose(oldest.loc[1975], oldest_1975)
oldest["Sweden"] = oldest.sum(axis=1)
growth = 100 * (oldest.loc[1975] / oldest.loc[1974] - 1)
compare("just-liaw", "Section 1", growth.add_prefix("85+ growth in 1975, "))

# %% [markdown]
# The open group grows by 28% in Stockholm, 22% elsewhere and 23% in all, in one year. Is that even
# possible? Suppose that no woman over 84 died at all. The group would gain the 12,301 women aged 84,
# and grow by 25%. So for the nation the projection is close to a year without a funeral, when in fact
# about 9,400 women of 85 and over had died in 1974. For Stockholm it is beyond even that.
#
# The leap comes from the shape of the real population. The convention assumes that there are 4.94
# women of 85 and over for each one aged 84, as in the life table. Sweden had only 4.02, because its
# oldest cohorts had been smaller at birth and had lived through harder times. The method throws away
# the true count, and puts the life table's proportion in its place.
#
# ## A first repair: more age groups
#
# If the trouble comes from lumping many ages together, we might unlump them. Split 85+ into 85, 86,
# …, 94 and a new open group, 95+. We have no rates for those ages, so each takes the rates of the old
# open group, $M(85)$. This is the **disaggregation** approach.
#
# It helps to write $S$ in terms of rates. With the straight-line assumption of lesson 0, a group of
# width $h$ has $L(x) = h\,(I + \tfrac{h}{2}M(x))^{-1}\,l(x)$. Put that into $L(x+h)\,L(x)^{-1}$, and
# the survivors cancel, leaving the paper's equation (10):
#
# $$ S(x) = \left(I + \tfrac{h}{2}M(x+h)\right)^{-1}\left(I - \tfrac{h}{2}M(x)\right). $$
#
# It is $P$ with a twist. A woman aged $x$ spends, on average, half of the coming step at her present
# age and half at the next, so each age's rates get one half of the formula.

# %%
identity, M_84, M_85 = np.eye(2), sweden.M(84).to_numpy(), sweden.M(85).to_numpy()
S_84 = inv(identity + M_85 / 2) @ (identity - M_84 / 2)
assert np.allclose(S_84, table.S(84, terminal="disaggregation-1"))
compare("just-liaw", "Equation 14", table.S(84, terminal="disaggregation-1"))

# %% [markdown]
# Now 86.3% of Stockholm's 84-year-olds survive there, and 0.3% survive elsewhere. These are
# proportions again. They are a little too low, since a woman of 85 has been given the average death
# rate of everyone from 85 to 105.
#
# From 85 to 93, both halves of the formula hold the same $M(85)$, so all nine matrices are the same,
# and equal to $P(85)$.

# %%
compare("just-liaw", "Equation 15", table.S(85, terminal="disaggregation-1"))

# %% [markdown]
# About 83% survive each year, whether they are 85 or 93: too few for the first and too many for the
# second. And at 94 the old problem is waiting for us, since there is still an open group to fill. The
# paper tries two ways out. **Disaggregation I** treats 94 like the ages before it, equation (12).

# %%
compare("just-liaw", "Equation 16", table.S(94, terminal="disaggregation-1"))

# %% [markdown]
# It is the same matrix once more. But 95+ still keeps none of its own members, and now nothing makes
# up for them. In effect every woman dies at 96, so this version will always have too few old people.
#
# **Disaggregation II** uses the conventional ratio at 94. With equal rates on both sides it
# simplifies to equation (13), $S = \tfrac{1}{h}M(85)^{-1} - \tfrac{1}{2}I$.

# %%
assert np.allclose(table.S(94, terminal="disaggregation-2"), inv(M_85) - identity / 2)
compare("just-liaw", "Equation 17", table.S(94, terminal="disaggregation-2"))

# %% [markdown]
# The fives are back, ten years later. They now multiply a far smaller group, so they do less harm,
# and they mean no more than they did. The picture sets the three treatments side by side.

# %% alt="Three panels of the share of each age group that survives a year, from age 78 up. The conventional treatment spikes to about 5 at age 84 and drops to 0. Disaggregation I stays near 0.83 and drops to 0 at 95. Disaggregation II spikes at 94."
axes = plot_survivorship(table, ["conventional", "disaggregation-1", "disaggregation-2"])

# %% [markdown]
# Each panel adds up Stockholm's column of $S$, giving the share still alive anywhere. Whatever lies
# above the dashed line is people made from nothing, and each panel ends with a group that vanishes.
#
# Disaggregation also asks for something that we do not have: the number of women at each age from
# 85 to 95. It must be guessed, under the one constraint that the parts add up to the whole. The guess
# washes out once its cohorts have passed through, but that takes a decade, and the first decade is
# what most users of a projection care about. There is a better way, and it is shorter.
#
# ## Summary
#
# - $P$ carries people from birthday to birthday. $S(x) = L(x+h)\,L(x)^{-1}$ carries age groups from
#   one date to the next.
# - The conventional method applies that ratio to the open group, and gets "proportions" near 5.
# - It is right only when the oldest ages have the life table's shape, as no real population's do.
# - Disaggregation moves the fault to an older age, where it either loses people or invents them.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. When do two wrongs make a right?** Treat Sweden as one state, with 12,301 women aged 84. How
# many women of 85 and over would there have to be in 1974 for the conventional method to project no
# change in their number?

# %%
answer = None
check("open_age_problem.no_change", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 12_301 * L[85] / L[84]
# ```
#
# The projection for 1975 is 60,717 whatever the open group holds, because the method never looks at
# it. It shows no change only if the group already has that size. The real one had 49,503.
#
# </details>

# %% [markdown]
# **2. Why nobody noticed.** `sweden.merge_states().merge_ages(width=5)` is the nation in five-year
# groups. Predict whether its conventional $S(80)$ is above or below 1. Then compute it.

# %%
answer = None
check("open_age_problem.five_years", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# coarse = sweden.merge_states().merge_ages(width=5).life_table()
# answer = coarse.S(80, terminal="conventional").squeeze()
# ```
#
# It is 0.811, and so it passes for a proportion. It is as meaningless as 4.94, being a ratio of two
# different sets of people, but nothing about it would make you look twice.
#
# </details>

# %% [markdown]
# **3. Derive.** In one state, equation (13) reads $S = 1/(hd) - 1/2$. With one-year groups, below
# what death rate $d$ in the open group does this "proportion" exceed 1?

# %%
answer = None
check("open_age_problem.threshold", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 1 / 1.5
# ```
#
# Setting $1/d - 1/2 = 1$ gives $d = 2/3$. Human death rates approach that only well past age 100, so
# with single years of age no practical amount of splitting removes the problem.
#
# </details>

# %% [markdown]
# ---
# Previous: [1. The Swedish data](01-swedish-data.ipynb) · [Course map](00-start.ipynb) · Next: [3. The preferred approach](03-preferred-approach.ipynb)
