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
# # 0. Start here
#
# **A girl is born in town. How many years of her life will she spend in the country?**
#
# An ordinary life table cannot say. It knows two states, alive and dead, and one move between them.
# But people also move house, marry, divorce, fall ill, recover, take jobs and leave them, and they
# often come back to a state they once left. *Multistate* demography follows them through all of it.
# Its secret is small: it is the demography you may already know, with a matrix wherever there used
# to be a number.
#
# **Paper:** none yet. This page is the map, and a first model worked by hand.
#
# **Before you start:** you need a little Python, and to have met the product and the inverse of
# matrices. In NumPy they are `A @ B` and `np.linalg.inv(A)`.
#
# **Time:** 40 minutes.
#
# ## How to use these pages
#
# Press **Shift+Enter** to run a cell and step to the next, or choose *Run ▸ Run All Cells*. The
# outputs you see now were stored with the lesson; sliders come alive once their cell has run. This
# copy is yours, so change any number and see what happens. If you break something, delete the file
# and run `mstate lab` again: it restores what is missing and touches nothing else.
#
# ## The course map
#
# The course rebuilds four papers, section by section. One method runs through them all:
#
# **data → schedules → rates → life table → projection → uncertainty**
#
# | Lesson | What you learn | Paper and section |
# |---|---|---|
# | [1. The Swedish data](01-swedish-data.ipynb) | Rates from counts, and the ordinary life table | Just & Liaw, Appendix A |
# | [2. The open age problem](02-open-age-problem.ipynb) | Survivorship, and how a projection can invent people | Just & Liaw, introduction, 1, 2 |
# | [3. The preferred approach](03-preferred-approach.ipynb) | Linear and exponential methods; the growth matrix | Just & Liaw, 3 |
# | [4. Comparing projections](04-comparing-projections.ipynb) | Fifty years ahead, and the stable population | Just & Liaw, 4, conclusion, Appendix B |
# | [5. Migration schedules](05-migration-schedules.ipynb) | The age pattern of moving, as a curve | Rogers & Castro, 1, 2 |
# | [6. Fitting schedules](06-fitting-schedules.ipynb) | From noisy rates to parameters | Rogers & Castro, 3.1, Appendix A |
# | [7. Families of schedules](07-schedule-families.ipynb) | How countries and capitals differ | Rogers & Castro, 3.2, 3.3, Appendix B |
# | [8. Sensitivity](08-schedule-sensitivity.ipynb) | What each parameter moves | Rogers & Castro, 3.4 |
# | [9. The regression system](09-regression-system.ipynb) | A whole curve from three numbers | Rogers & Castro, 4 |
# | [10. The logit system](10-logit-system.ipynb) | A curve as a bent standard | Rogers & Castro, 5, 6 |
# | [11. Mortality schedules](11-mortality-schedules.ipynb) | Childhood, accidents and ageing | Rogers & Planck, 1, 2.1 |
# | [12. Fertility, marriage and work](12-fertility-marriage-work.ipynb) | One hump for many events | Rogers & Planck, 2.2, 2.4, 2.5 |
# | [13. The Swedish inputs](13-swedish-inputs.ipynb) | Eight states from a few parameters | Rogers & Planck, 2.3, 2.6 |
# | [14. Multistate life tables](14-multistate-life-tables.ipynb) | Years married, widowed and divorced | Rogers & Planck, 3 |
# | [15. Projection with constant rates](15-constant-projection.ipynb) | Where today's rates lead | Rogers & Planck, 4 |
# | [16. Projection with changing rates](16-variable-projection.ipynb) | Scenarios, and the bias of merging states | Rogers & Planck, 5, 6 |
# | [17. Two sexes](17-two-sex-projection.ipynb) | Women, men and outside migration | Hartmann, 1, 2, Table 3.2 |
# | [18. Fourier migration](18-fourier-migration.ipynb) | New histories from an old one | Hartmann, 3.1 |
# | [19. Random fertility](19-random-fertility.ipynb) | A walk between barriers | Hartmann, 3.2 |
# | [20. Autoregressive migration](20-autoregressive-migration.ipynb) | Persistence, and how many paths are enough | Hartmann, 3.3, 4 |
# | [21. Capstone](21-capstone.ipynb) | Which uncertainty matters most? | All four |
# | [22. Your own data](22-your-own-data.ipynb) | From an untidy file to a projection | None |
#
# The [glossary](glossary.ipynb) has every term and symbol, and the papers' full titles. Whenever a
# lesson computes a number that a paper prints, it sets the two side by side. Where they differ, it
# says so, and gives the reason if one is known.
#
# ## A world of two states
#
# Our first world is invented, and as plain as it can be. People live in Town or in the Country, and
# age makes no difference to them. Four **rates** say all there is to say. A rate is a count of events
# divided by the *person-years* lived at risk of them: one person for one year, or two for six months.
#
# | Living in | Deaths per person-year | Moves to the other state per person-year |
# |---|---|---|
# | Town | 0.02 | 0.03 |
# | Country | 0.01 | 0.01 |
#
# Town is less healthy, and more restless. Let us load our tools and write those rates down.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup

setup()

# %%
die_town, die_country = 0.02, 0.01
leave_town, leave_country = 0.03, 0.01

# %% [markdown]
# If nobody moved, the arithmetic would be over at once. Everyone dies exactly once, so a death rate
# of 0.02 means one death for every 50 person-years: a life lasts $1/0.02 = 50$ years on average. In
# the Country it would last 100. With moving, each life is a mixture of the two, and we need to keep
# accounts.
#
# ## The matrix of rates
#
# Town loses people in two ways, death and departure, and gains the people who leave the Country.
# All of that fits in one matrix:
#
# $$
# M = \begin{bmatrix}
# d_\text{Town} + m_{\text{Town}\to\text{Country}} & -m_{\text{Country}\to\text{Town}} \\
# -m_{\text{Town}\to\text{Country}} & d_\text{Country} + m_{\text{Country}\to\text{Town}}
# \end{bmatrix}
# $$
#
# Here $d$ is a death rate and $m$ a rate of moving. $M$ is a table of *losses*, so a gain enters with
# a minus sign. Hold on to one convention, which every matrix in the course obeys: **the column is
# where people come from, and the row is where they go.**

# %%
M = np.array([[die_town + leave_town, -leave_country], [-leave_town, die_country + leave_country]])
M

# %% [markdown]
# Read the first column. Each person-year in Town costs Town 0.05 people, of whom 0.03 turn up in the
# Country. The other 0.02 turn up nowhere. So a column's sum is its state's death rate, which is a
# handy check on any $M$ that you build.

# %%
M.sum(axis=0)

# %% [markdown]
# ## From rates to probabilities
#
# A rate is not a probability. The rate 0.03 applies to those who are still in Town, and their number
# shrinks as the year goes on. Some who leave die, and a few come back. To find where people are after
# $h$ years, call the survivors at the start $l(x)$ and those at the end $l(x+h)$. The loss between
# them is the rates times the person-years $L$ lived in between:
#
# $$ l(x) - l(x+h) = M\,L. $$
#
# That is pure bookkeeping. Now comes one assumption: the survivors change along a straight line, so
# that $L$ is $h$ times the average of the two ends. Put $L = \tfrac{h}{2}\,[\,l(x) + l(x+h)\,]$ into
# the equation and collect terms:
#
# $$ l(x+h) = P\,l(x), \qquad P = \left(I + \tfrac{h}{2}M\right)^{-1}\left(I - \tfrac{h}{2}M\right). $$
#
# $I$ is the identity matrix, and $P$ is the matrix of **transition probabilities**. With one state
# and a single year, it is just the number $(1 - d/2)/(1 + d/2)$. We take $h = 1$.

# %%
identity = np.eye(2)
P = np.linalg.inv(identity + M / 2) @ (identity - M / 2)
P.round(4)

# %% [markdown]
# Of the people in Town on one birthday, 95.14% are in Town on the next and 2.90% are in the Country.
# The remaining 1.96% have died. Each is a little less than its rate would suggest, because those who
# go early in the year are no longer there to go later.
#
# ## Following a cohort
#
# A **cohort** is a group born together. Start 1,000 babies in Town and none in the Country. One year
# is one multiplication by $P$, so 40 years are 40 of them.

# %%
babies = np.array([1000, 0])
at_forty = np.linalg.matrix_power(P, 40) @ babies
at_forty.round()

# %% [markdown]
# At age 40, 188 of them are in Town and 339 in the Country; the other 473 are dead. Most of the
# surviving town-born are no longer townspeople. Notice also that survival to 40 is 53%, where Town's
# own death rate would have left only 45%: leaving has been good for them.
#
# ## Years lived in each state
#
# Now for our question. Add up the person-years of every year of age, until nobody is left. We could
# loop over a thousand birthdays, but the bookkeeping equation offers a short cut. Apply it to the
# whole of life at once. The survivors at the start are $I$, one baby in each state. The survivors at
# the end are none. So $I - 0 = M\,e$, where $e$ holds all the years that those babies live, and
#
# $$ e = M^{-1}. $$
#
# This is $1/d$ again, with a matrix in the place of the number. Its entries are **expectancies**:
# the average years to be lived in each state.

# %%
e = np.linalg.inv(M)
e.round(2)

# %% [markdown]
# The first column is the girl born in Town. She can expect **28.57 years in Town and 42.86 in the
# Country**, 71.43 in all. Her cousin, in the second column, can expect 14.29 years in Town and 71.43
# in the Country, 85.71 in all. Both totals lie between the 50 and the 100 years of a world without
# moves, as they must. These are averages over many lives: some girls never leave, and some leave as
# infants.
#
# ## The same with the library
#
# Real rates change with age, so the short cut works only for the oldest ages, which a table lumps
# together, and the rest takes a loop. That is what `mstate` is for. It takes a *tidy* table, with
# one row for each state and age, and a column `to_<state>` for each destination. We give every age
# the same rates.

# %%
town = {"state": "Town", "death_rate": die_town, "to_Town": 0, "to_Country": leave_town}
country = {"state": "Country", "death_rate": die_country, "to_Town": leave_country, "to_Country": 0}
rates = pd.DataFrame([{"age": age, **state} for state in (town, country) for age in range(151)])
rates.head(3)

# %% [markdown]
# These are the first three of 302 rows. From the table comes a **model**, and from the model its
# **life table**, the record of a cohort that lives its whole life under these rates.

# %%
table = ms.Model.from_rates(rates).life_table()
table.expectancy(age=0).round(2)

# %% [markdown]
# The numbers are ours, turned on their side. A table of expectancies is made for reading, so it has a
# *row* for each starting state. Every table that the library shows names both of its axes, and it
# pays to read them. Rather than trust our eyes, we let Python confirm the agreement.

# %%
assert np.allclose(table.expectancy(age=0).T, e)
assert np.allclose(table.P(0), P)

# %% [markdown]
# Silence means that both assertions hold. Here is the town-born cohort's whole story in one picture.

# %% alt="Stacked areas of survivors by age for a cohort born in Town. The Town layer shrinks quickly, while the Country layer swells until about age 40 and then slowly thins."
ax = table.plot(born_in="Town")

# %% [markdown]
# The top edge is the ordinary survival curve. The layers show where the survivors live, and the
# *area* of each layer is the years spent there: the 28.57 and 42.86 that we found, apart from the
# tail beyond the picture's edge. People who reach 150 are the price of pretending that age does not
# matter. From the next lesson on, it will.
#
# ## Summary
#
# - A rate is events per person-year. The matrix $M$ holds all of a system's rates, with column = origin.
# - Losses equal rates times person-years. With a straight line for the survivors, that gives $P$.
# - Multiplying by $P$ ages a cohort. Adding up its person-years gives expectancies by state.
# - Where rates never change again, the years still to be lived are $M^{-1}$.
#
# ## Exercises
#
# Replace `None` with your answer and run the cell. A wrong answer earns a hint. Type the
# calculation itself, or a number with at least three significant digits: 0.0123 or 12,300 (typed as
# `12300`), but not 0.01.
#
# **1. Read a matrix.** What is the probability that someone in the Country on one birthday is dead
# twenty years later? Work it out from `P`.

# %%
answer = None
check("start.dying_in_the_country", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 1 - np.linalg.matrix_power(P, 20)[:, 1].sum()
# ```
#
# The Country's *column* holds everyone from the Country who is still alive, wherever they are. What
# is missing from it, 0.193, is the chance of dying. The Country's own death rate would give 0.181,
# but some of its people have moved to Town.
#
# </details>

# %% [markdown]
# **2. Change an assumption.** Suppose that nobody ever leaves the Country. Predict whether the
# town-born girl lives longer or shorter. Then compute her total life expectancy, in years.

# %%
answer = None
check("start.no_way_back", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# one_way = np.array([[0.05, 0.0], [-0.03, 0.01]])
# answer = np.linalg.inv(one_way)[:, 0].sum()
# ```
#
# She stays in Town for $1/0.05 = 20$ years. With probability $0.03/0.05$ that stay ends in a move,
# which brings 100 more: $20 + 0.6 \times 100 = 80$ years, up from 71.43.
#
# </details>

# %% [markdown]
# **3. Explain.** Let both death rates be 0.0125, and keep the moves as they first were. What is the
# town-born girl's total life expectancy? Try to answer with no matrix at all.

# %%
answer = None
check("start.equal_mortality", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 1 / 0.0125
# ```
#
# It is 80 years. If the risk of death is the same everywhere, moving decides where her years are
# spent and has no say in how many there are.
#
# </details>

# %% [markdown]
# ---
# [Glossary](glossary.ipynb) · Next: [1. The Swedish data](01-swedish-data.ipynb)
