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
# # 1. The Swedish data
#
# **How long did Swedish women live in 1974, and can we trust the table that tells us?**
#
# Three of our four papers draw on one set of counts: the women and girls of Stockholm and of the rest
# of Sweden, by single year of age, with their births, deaths and moves in 1974. Before we project
# them anywhere we should get to know them, and we should doubt them a little. Ours were rescued from
# a poor scan of a line printer's output. The way they were rescued is a skill worth having.
#
# **Paper:** Just & Liaw (1983), Appendix A.
#
# **Before you start:** rates and person-years, from [lesson 0](00-start.ipynb).
#
# **Time:** 45 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.just_liaw import plot_rates
from mstate.papers import compare

setup()

# %% [markdown]
# ## Counts
#
# The table has a row for each region and age. `age` is the start of a one-year interval, except that
# 85 stands for *85 and over*. That last group is **open**, and it will give us three lessons' worth
# of trouble. `births` counts daughters only, by the age of the mother: a model of one sex needs only
# the babies who can become mothers in their turn.

# %%
counts = ms.datasets.load("sweden_1974_females")
counts[counts.age == 25]

# %% [markdown]
# Stockholm had 13,615 women aged 25. During the year they bore 763 daughters, 8 of them died, and 622
# moved to the rest of Sweden, while 546 women of their age moved the other way. The population
# is taken as the year's average, so it also measures the person-years lived at that age.

# %% alt="A population pyramid with Stockholm on the left and the much larger rest of Sweden on the right. Both bulge in the late twenties, are pinched near age 40, and have a wide top bar for 85 and over."
sweden = ms.Model.from_counts(counts)
ax = sweden.plot()

# %% [markdown]
# A pyramid is a history book. The bulge in the late twenties is the baby boom of the 1940s. The waist
# near 40 is the small cohorts of the 1930s, and the spike at 53 is the burst of births around 1920.
# The top bar is wide because it holds many ages at once. Keep those dents and spikes in mind: each
# will reach age 85 in its turn.
#
# ## Rates
#
# Counts depend on how many people there are, so we divide. An **occurrence/exposure rate** is the
# events at an age over the **exposure**, the person-years lived at that age. Here it is by hand for
# Stockholm.

# %%
stockholm = counts[counts.state == "Stockholm"].set_index("age")
events = stockholm[["births", "deaths", "to_Rest of Sweden"]]
rates = events.div(stockholm.population, axis=0)
(1000 * rates.loc[[0, 25, 60, 85]]).round(3)

# %% [markdown]
# These are per thousand person-years. At 25, a Stockholm woman was nearly eighty times as likely to
# leave the region as to die. At 60 the two risks were about equal, and past 85 death was a hundred
# times the likelier. `Model.from_counts` has done the same division for both regions.

# %% alt="Three panels of rates by age for both regions. Birth rates form one hump in the twenties. Death rates, on a logarithmic scale, fall through childhood and then rise in a straight line. Rates of moving are high for infants and peak in the early twenties."
assert np.allclose(sweden.death_rates["Stockholm"], rates.deaths)
axes = plot_rates(sweden)

# %% [markdown]
# A set of rates by age is a **schedule**, and each kind has a shape of its own. Childbearing is one
# hump. Mortality falls through childhood and then rises by a steady percentage each year, which is a
# straight line on this scale; it is ragged among children, where it rests on a handful of deaths,
# and the gaps are ages with none. Moving peaks among young adults, and again among their babies.
# Stockholm's rate of leaving is about five times the rest's, although the two streams are of much
# the same size, because the same number of movers is a larger share of a smaller region.
#
# ## How a table checks itself
#
# The appendix keeps repeating itself. It has each count, the count as a percentage of its column,
# the rate per thousand, and the column's total. One region's departures return as the other's
# arrivals. This redundancy looks wasteful until a digit is damaged. Here are five of Stockholm's
# rows as the scan has them.

# %%
scan = pd.DataFrame(index=pd.Index([0, 1, 45, 58, 80], name="age"))
scan["population"] = [10166, 16171, 8139, 8358, 3409]
scan["per cent"] = [1.33, 1.33, 1.10, 1.17, 0.46]
scan["arrivals"] = [242, 222, 58, 29, 9]
scan["arrivals per 1000"] = [23.805, 21.827, 6.873, 3.237, 2.572]

# %% [markdown]
# Each row lets us work out its population in two more ways: from its share of the printed total of
# 766,560, and from its arrivals divided by their rate.

# %%
scan["from per cent"] = (scan["per cent"] / 100 * 766_560).round()
scan["from rate"] = (1000 * scan.arrivals / scan["arrivals per 1000"]).round()
scan[["population", "from per cent", "from rate"]].assign(repaired=stockholm.population)

# %% [markdown]
# At age 0 the three witnesses agree, as far as a percentage with two decimals can. At age 1, two of
# them outvote the scan: 16,171 should be 10,171, a 0 read as a 6. The other rows each have one
# wrong digit too. The percentage is coarse, and only finds the fault. The rate has more digits, and
# mends it to within a person or so. When the repair differs from the scan in a single digit, we can
# be confident.
#
# The column totals are the last check. We add two more kinds of summary that the appendix prints. A
# **gross rate** is the sum of a schedule over all ages: the events in a life that lasts to the end
# of the table. The **mean age** counts everyone at the middle of her year of age.

# %%
counts["departures"] = counts["to_Stockholm"] + counts["to_Rest of Sweden"]
margins = counts.groupby("state")[["population", "births", "deaths", "departures"]].sum()
margins["gross birth rate"] = sweden.birth_rates.sum()
margins["gross death rate"] = sweden.death_rates.sum()
margins["gross move rate"] = sweden.move_rates.sum().droplevel("destination")

# %%
margins["mean age"] = (sweden.ages + 0.5).to_numpy() @ sweden.population / margins.population
compare("just-liaw", "Appendix A", margins)

# %% [markdown]
# A Stockholm woman who lived through every age would bear 0.817 daughters, and one in the rest of
# Sweden 0.931. This is the **gross reproduction rate**, and both are below the one daughter that
# would replace her. The gross rate of moving out of Stockholm is 1.431 moves.
#
# This is your first `compare`, so look at its last column. `exact` means that we match every printed
# digit, and later you will meet `close`, a match within a tolerance that has a stated cause. Most
# rows here say `input`: those margins guided the repair, so agreeing with them proves nothing new.
# Two say `differs`. The printed total of 12,384 departures is itself a slip for 12,884, the figure
# that the same appendix gives for Stockholm's arrivals. And the rest of Sweden has 39 births too
# many, which could not be traced to any age. They have been left alone. A doubt that is written down
# is better than a repair that is made up.
#
# A few other cells are less than certain. Up to age 48 the scan has no counts of Stockholm's births
# or deaths, so we multiplied the printed rates by the population. Two cells are whatever it takes
# to make their columns add up: Stockholm's births at 17, and deaths at 43 in the rest of Sweden.
# And Stockholm's 5 births at 46 are a guess. The real test of all this comes in lesson 4, against
# fifty years of results that played no part in the repair.
#
# ## The ordinary life table
#
# To answer our question, shut Stockholm's borders and let a cohort live under its death rates
# $d(x)$ alone. With one state, lesson 0's matrix $P$ is a number for each age. The survivors $l(x)$
# start at 1 and are multiplied by it, year after year:
#
# $$ P(x) = \frac{1 - d(x)/2}{1 + d(x)/2}, \qquad l(x+1) = P(x)\,l(x). $$

# %%
d = rates.deaths.to_numpy()
P = (1 - d / 2) / (1 + d / 2)
survivors = np.cumprod([1, *P[:-1]])
survivors[[0, 1, 65, 85]].round(4)

# %% [markdown]
# Of 1,000 girls born, 993.5 see their first birthday, 868 their 65th and 353 their 85th. Next come
# the person-years $L(x)$ that the cohort lives at each age. In a closed year they are the average of
# the survivors at its two ends. The open group has no far end, but all who enter it die in it, at the
# rate $d(85)$, so lesson 0's short cut applies:
#
# $$ L(x) = \frac{l(x) + l(x+1)}{2}, \qquad L(85{+}) = \frac{l(85)}{d(85)}. $$
#
# The years still ahead of the cohort at age $x$ are $T(x) = L(x) + L(x+1) + \dots$. Shared among its
# survivors they are the **life expectancy**, $e(x) = T(x)/l(x)$.

# %%
L = np.append((survivors[:-1] + survivors[1:]) / 2, survivors[-1] / d[-1])
T = L[::-1].cumsum()[::-1]
e = T / survivors
e[[0, 65, 85]].round(2)

# %% [markdown]
# A newborn could expect 78.24 years, a woman of 65 another 17.76, and one of 85 another 5.57.
# Nobody has lived this life. It strings together the risks that women of all ages faced in a single
# year, and so it describes 1974, and is not a forecast for the girls born then. We now ask the
# library for each region's table, and the paper for its verdict. (`squeeze` takes the number out of
# a table that has only one.)

# %%
alone = {state: ms.Model.from_rates(sweden.death_rates[state]) for state in sweden.states}
e0 = {(state, "e(0)"): model.life_table().expectancy().squeeze() for state, model in alone.items()}
assert np.isclose(e0["Stockholm", "e(0)"], e[0])
compare("just-liaw", "Appendix A", e0)

# %% [markdown]
# All three agree. The two regions are within a month of each other: 78.24 and 78.16 years. Now open
# the borders again, and ask lesson 0's question of real people.

# %%
sweden.life_table().expectancy(age=0).round(1)

# %% [markdown]
# A girl born in Stockholm could expect to live 38.1 years there and 40.1 in the rest of Sweden: more
# than half of her life away from the region of her birth. A girl born elsewhere could expect 8.4
# years in Stockholm. The next lesson opens up the table behind these numbers.
#
# ## Summary
#
# - Rates are counts divided by person-years, and a schedule is a set of rates by age.
# - A gross rate adds up a schedule. It measures the level, whatever the population's ages.
# - Columns that repeat a fact can find and mend a damaged cell. What guided a repair cannot test it.
# - The life table runs $d \to P \to l \to L \to T \to e$, and closes its open group with $l/d$.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Mend a cell.** The scan gives the rest of Sweden 46,001 women aged 53, with 189 deaths and a
# death rate of 4.056 per thousand. One digit of the population is wrong. What should it be, to the
# last person?

# %%
answer = None
check("swedish_data.mend_a_cell", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# low, high = 189 / 0.0040565, 189 / 0.0040555
# answer = next(n for n in range(46_001, 47_000, 100) if low <= n <= high)
# ```
#
# The rate was rounded, so it allows anything from 46,592 to 46,603. Only one of those numbers is a
# single digit away from the scan: 46,601.
#
# </details>

# %% [markdown]
# **2. Crude and misleading.** A *crude* death rate is all deaths over all people: 8.66 per thousand in
# Stockholm, and 9.64 in the rest. Yet their life expectancies are nearly equal. What would
# Stockholm's crude rate be, per thousand, with its own death rates and the rest's population by age?

# %%
answer = None
check("swedish_data.standardised", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# people = sweden.population["Rest of Sweden"]
# answer = 1000 * (sweden.death_rates["Stockholm"] * people).sum() / people.sum()
# ```
#
# It would be 9.32, which closes two thirds of the gap. Stockholm's crude rate was low mainly
# because fewer of its women were old. This is called *standardising* a rate.
#
# </details>

# %% [markdown]
# **3. Change an assumption.** Halve Stockholm's death rate at 85 and over, and leave the others. How
# many years does that add to its life expectancy at birth? You can do it from numbers on this page.

# %%
answer = None
check("swedish_data.halved", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = survivors[85] * e[85]
# ```
#
# Those who reach 85 live twice as long, gaining 5.57 years each, and 35.3% of the cohort reaches 85.
# That is 1.97 years, all hanging on one rate. The open group deserves care.
#
# </details>

# %% [markdown]
# ---
# Previous: [0. Start here](00-start.ipynb) · [Course map](00-start.ipynb) · Next: [2. The open age problem](02-open-age-problem.ipynb)
