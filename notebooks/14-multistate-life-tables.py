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
# # 14. Multistate life tables
#
# **How many years of her life will a Swedish girl spend married, and where?**
#
# An ordinary life table has one way out, death. Give it several, such as marriage and death, and it
# becomes a *multiple-decrement* table. Let people come back, as divorcees do into marriage, and it
# becomes an *increment-decrement* table. All of these are the multistate life table that you already
# know, with zeros in different places. Here we feed it nothing but model curves and levels, and ask
# whether so little information can do the work of the data.
#
# **Paper:** Rogers & Planck (1984), section 3 and Table 3.
#
# **Before you start:** $M$ and $P$ from [lesson 0](00-start.ipynb), $l$ and $L$ from
# [lesson 2](02-open-age-problem.ipynb), and the profiles and levels of
# [lesson 13](13-swedish-inputs.ipynb).
#
# **Time:** 50 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.papers import compare, rogers_planck

setup()
curve = rogers_planck.curve

# %% [markdown]
# ## Do curves do as well as data?
#
# For Sweden as a whole and for its two regions we can make the table twice: from the observed rates,
# and from Table 2's curves. `life_expectancies` takes a model's `life_table().expectancy()`, keeps
# the states in which babies are born, and adds a total. We label its rows as the comparison does.


# %%
def table_3(name, model):
    return rogers_planck.life_expectancies(model).add_prefix(f"{name}, ", axis=0).stack()


observed = [table_3(f"{n}-state observed", rogers_planck.observed(n)) for n in (1, 2)]
modelled = [table_3(f"{n}-state model", rogers_planck.scenario(n).model()) for n in (1, 2)]
compare("rogers-planck", "Table 3", pd.concat(observed + modelled))

# %% [markdown]
# Thirteen of the fourteen figures are reproduced to the printed digit. Now read across the two kinds.
# The observed rates give a girl 78.2 years, and the regional curves 77.7. She loses half a year
# because the paper's mortality curves run above the data in late middle age, as lesson 13's picture
# showed. The division of her life hardly changes. Born in Stockholm, she spends 38.1 years there by
# the data and 37.9 by the curves, and in both a little more than that in the rest of the country.
#
# ## A model in a few lines
#
# Marital status needs four states and five moves. In the library, a `Transition` joins a profile to
# a level, and a `Scenario` gathers transitions into a model. The paper prints its levels by region
# only, so these are averages of the two regions' levels. They include the changes of status that
# come with a move to the other region, which is why first marriage has 1.44 here and had 1.38 in
# lesson 12. Nobody marries before 15.

# %%
moves = {
    ("never married", "married"): ms.Transition(curve("first marriage"), 1.44, youngest=15),
    ("married", "widowed"): ms.Transition(curve("widowhood"), 2.26, youngest=15),
    ("married", "divorced"): ms.Transition(curve("divorce"), 0.86, youngest=15),
    ("widowed", "married"): ms.Transition(curve("remarriage of widows"), 0.87, youngest=15),
    ("divorced", "married"): ms.Transition(curve("remarriage of divorcees"), 3.40, youngest=15),
}

# %% [markdown]
# All four states share one mortality, the national curve of lesson 13. A life table needs no births
# and no population.

# %%
deaths = rogers_planck.scenario(1).deaths["Sweden"]
statuses = ["never married", "married", "widowed", "divorced"]
marital = ms.Scenario(states=statuses, ages=range(86), deaths=deaths, moves=moves)
model = marital.model()
model.M(25).round(4)

# %% [markdown]
# Read each column as the prospects of a woman of 25. If never married, she marries at a rate of 0.093
# a year. If married, she divorces at 0.035 and is widowed at 0.001. If divorced, she marries again at
# 0.147. The first row is empty beyond its first cell, because there is no way back to never having
# married. Each column adds up to the death rate, 0.0005.
#
# ## The table by hand
#
# From here the method neither knows nor cares that the states are marital. Survivors follow
# $l(x+1) = P(x)\,l(x)$, the years lived at each age are the mean of $l$ at its two ends, and the open
# group adds $M(85)^{-1}\,l(85)$. We follow one baby, who starts never married.

# %%
identity, survivors, lived = np.eye(4), [np.array([1.0, 0, 0, 0])], []
for x in range(85):
    M = model.M(x).to_numpy()
    survivors.append(np.linalg.solve(identity + M / 2, identity - M / 2) @ survivors[-1])
    lived.append((survivors[-2] + survivors[-1]) / 2)
lived.append(np.linalg.solve(model.M(85), survivors[-1]))

# %%
table = model.life_table()
assert np.allclose(np.sum(lived, axis=0), table.expectancy().loc["never married"])
compare("rogers-planck", "Table 3", table_3("4-state model", model))

# %% [markdown]
# The library agrees with the loop, and both come within 0.2 years of the paper. Of her 78 years, the
# girl can expect 37 as never married, childhood included, 26.5 as married, 6 as a widow and 8 as a
# divorcee. These are averages over the whole cohort. The 6 years of widowhood blend many women who
# have none with others who have twenty.

# %% alt="Survivors of a cohort by age, stacked by marital status. The married band opens after age 18, is widest in the thirties and gives way to the divorced and then the widowed. About a quarter stay never married."
ax = table.plot()

# %% [markdown]
# Each band's area is one of those expectancies. The top edge is the ordinary survival curve, which
# the moves beneath it cannot alter, since all four states die alike.
#
# Did any real generation live like this? No. The table strings together the behaviour of women of all
# ages in a single year, when first marriages were few and divorces many. It says what the rates of
# 1974 *imply*, as a speedometer says how far you would go in an hour.
#
# ## Gross is not net
#
# [Lesson 12](12-fertility-marriage-work.ipynb) read a level as an accumulated risk, which a woman
# escapes with probability $e^{-\text{level}}$. That is enough for first marriage, as the table
# confirms.

# %%
never_at_85 = survivors[85][0] / survivors[85].sum()
round(never_at_85, 3), round(np.exp(-1.44), 3)

# %% [markdown]
# Both say that 23.7% of those who live long enough never marry. No such formula counts divorces,
# since women pass in and out of the state at risk, but the table can. To count the events that
# really occur in a life, weight each rate by the years lived in the state that it leaves. That is
# the **net** rate:
#
# $$ \text{net rate from } j \text{ to } i = \sum_x m_{ij}(x)\,L_j(x). $$

# %%
L = pd.DataFrame(lived, columns=statuses)
rates = model.move_rates[list(moves)]
net = pd.Series({(j, i): rates[j, i] @ L[j] for j, i in moves})
pd.DataFrame({"gross": rates.sum(), "net": net}).round(2)

# %% [markdown]
# A hundred baby girls go on to 75 first marriages, 39 widowhoods, 39 divorces and 22 remarriages after
# divorce. Remarriage of widows has the same gross rate as divorce, and yet it happens less than once
# in a hundred lives. Its rates are high among the young, and almost no young woman is a widow. A level
# can be large and not matter at all, so never rank transitions by their gross rates.
#
# ## It depends on where you stand
#
# At birth everyone has the same status. Later the outlook depends on the state that a woman has
# reached, and the table gives a row for each.

# %%
table.expectancy(age=30).round(1)

# %% [markdown]
# Each row adds up to the same 49 years or so. A woman still unmarried at 30 can expect only 9.5 of
# them in marriage, and a married one 32. A divorcee of 30 can expect 19, twice as many as the woman who
# has never married, because her rates of marrying are so much higher.
#
# The table has no memory. A wife of ten years and a bride of last week have the same risk of divorce
# if they are the same age, and a second marriage is as firm as a first. This is the **Markov
# assumption**. Where the past does matter, the remedy is to put it into the state, for example by
# splitting "married" into first and later marriages. The price is more schedules to estimate, which
# is exactly where borrowed profiles help.
#
# ## Region and status together
#
# Crossing two regions with four statuses gives eight states. A woman can now change status, move, or
# do both at once, as when she marries someone in the other region. The levels are those of the paper's
# Table 6, and a move with a change of status takes the age profile of that change.

# %%
sweden = rogers_planck.scenario(8)
sweden.levels().xs("Stockholm, married", level="state").round(2)

# %% [markdown]
# These are the seven schedules of a married woman in Stockholm. Her level of divorce, 1.43, is twice
# the 0.71 of the rest of Sweden. That is the one large difference in marital behaviour between the
# regions. The life table uses only rates, so the reconstructed population plays no part in this check.

# %%
compare("rogers-planck", "Table 3", table_3("8-state model", sweden.model()))

# %% [markdown]
# All eighteen figures are within 0.2 years, although the regional profiles of migration had to stand
# in for those of each status. The paper also gives these results from observed rates, in parentheses.
# We cannot check those, because the rates are not printed.
#
# Eight columns are hard to take in. `by` adds them up over one dimension or the other.

# %%
babies = ["Stockholm, never married", "Rest of Sweden, never married"]
both = sweden.model().life_table()
sums = [both.expectancy(by=dimension).loc[babies] for dimension in ("region", "status")]
pd.concat(sums, axis=1).T.round(1)

# %% [markdown]
# The sums by region are those of the two-state table, 37.9 and 39.8 years for the Stockholm girl. The
# sums by status show something that neither smaller table could. She can expect 9.0 years as a
# divorcee, against 7.6 for a girl born elsewhere. The gap is modest for a rate that is twice as high,
# and the reason is migration: she spends much of her adult life elsewhere.
#
# ## Any states will do
#
# Nothing above was special to marriage. Here is a model of health from age 50, with **made-up** rates.
# Disability sets in along a rising curve, recovery has one rate at all ages, and the disabled die at
# twice the rate of the healthy.

# %%
health = ms.Scenario(
    ages=range(50, 101),
    deaths={"healthy": curve("mortality"), "disabled": curve("mortality").replace(multiplier=2)},
    moves={
        ("healthy", "disabled"): ms.HeligmanPollard(QS=1e-4, XS=12),
        ("disabled", "healthy"): 0.1,
    },
)
health.model().life_table().expectancy().round(1)

# %% [markdown]
# The first cell, 24.8 years, is the *healthy life expectancy* of a healthy woman of 50. Her disabled
# neighbour has a year less to live, yet can still expect 16 years in health, because she is likely to
# recover. Work, schooling and housing can be treated in the same few lines.
#
# ## Summary
#
# - Curves and levels give life expectancies within about half a year of those from the full data.
# - One calculation serves any set of states. Only the pattern of zeros in $M$ changes.
# - A gross rate is an accumulated risk. The net rate counts events, and needs the life table.
# - The table shows what one year's rates imply for people with no memory. It is not a forecast.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Married away from home.** What share of her *married* years does a girl born in Stockholm
# spend in the rest of Sweden? Predict whether it is more or less than the share of her whole life,
# 0.51.

# %%
answer = None
check("multistate_life_tables.married_away", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# years = both.expectancy().loc["Stockholm, never married"]
# away, home = years["Rest of Sweden, married"], years["Stockholm, married"]
# answer = away / (away + home)
# ```
#
# It is 0.64. Her Stockholm years come mostly in childhood, before she has had time to leave, and
# marriages last longer outside the capital.
#
# </details>

# %% [markdown]
# **2. Derive.** How many years does the average marriage last in the four-state table, however it
# ends? You need only the baby's expectancies and `net`.

# %%
answer = None
check("multistate_life_tables.length_of_a_marriage", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# weddings = net.xs("married", level=1).sum()
# answer = table.expectancy().loc["never married", "married"] / weddings
# ```
#
# A life holds 26.5 married years and 0.98 weddings, remarriages included, so a marriage lasts about
# 27 years. The rule serves for any state: the mean length of a stay is the years lived there over
# the number of entries.
#
# </details>

# %% [markdown]
# **3. A world without divorce.** `marital.scaled(moves={("married", "divorced"): 0})` abolishes it.
# Predict whether all 8 divorced years become married years. How many years of marriage does a baby
# gain?

# %%
answer = None
check("multistate_life_tables.no_divorce", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# lasting = marital.scaled(moves={("married", "divorced"): 0}).model().life_table()
# answer = (lasting.expectancy() - table.expectancy()).loc["never married", "married"]
# ```
#
# She gains 6.3 years. The other 1.8 become years of widowhood. Divorce and widowhood are
# **competing risks**: a marriage that is spared one is left open to the other.
#
# </details>

# %% [markdown]
# ---
# Previous: [13. The Swedish inputs](13-swedish-inputs.ipynb) · [Course map](00-start.ipynb) · Next: [15. Projection with constant rates](15-constant-projection.ipynb)
