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
# # 4. Comparing projections
#
# **Can a mistake about one woman in eighty spoil the projection of a whole country?**
#
# Women of 85 and over were 1.2% of Sweden's females in 1974. It is tempting to think that their
# treatment is a detail for specialists. In this lesson we add babies to our model, run five
# projections for fifty years, and see. Then we let the projection run for ever, to find out what the
# rates of 1974 were really saying.
#
# **Paper:** Just & Liaw (1983), section 4, the conclusion and Appendix B.
#
# **Before you start:** the terminal treatments of [lesson 2](02-open-age-problem.ipynb), and $U$ and
# the growth matrix from [lesson 3](03-preferred-approach.ipynb).
#
# **Time:** 75 minutes.

# %%
import numpy as np
import pandas as pd

from mstate.course import check, setup
from mstate.course.figures.just_liaw import plot_approaches
from mstate.papers import compare, just_liaw
from mstate.widgets import TerminalExplorer

setup()
sweden = just_liaw.model()

# %% [markdown]
# ## The missing piece: babies
#
# Survivorship fills every age group of next year but the first. For that we need the year's births,
# which are the birth rates $f(x)$ times the person-years lived at each age. We take those as the
# average of the opening and the closing populations:
#
# $$ \text{births} = \sum_x f(x)\;h\,\frac{K(x,\,t) + K(x,\,t+h)}{2}. $$
#
# There is no circle here. The closing number of mothers comes from survivorship alone, so we age
# the population first and count the births afterwards. Each baby starts in her mother's region.
# (`just_liaw.model()`, above, is a short way to the model of the last three lessons.)

# %%
table, opening = sweden.life_table(), sweden.population
closing = pd.DataFrame({x + 1: table.S(x) @ opening.loc[x] for x in range(84)}).T
births = (sweden.birth_rates * (opening + closing) / 2).sum()
births.round()

# %% [markdown]
# The model gives 9,952 daughters in Stockholm and 43,217 elsewhere. They are born all through the
# year, so at its end they are between 0 and 1, and some have already died or moved. The life table
# knows that case: a steady flow of one birth a year leaves $U(0)$ children in the first age group. So
#
# $$ K(0,\,t+h) = \tfrac{1}{h}\,U(0) \times \text{births}, $$
#
# and since $l(0) = I$, the matrix $U(0)$ is just $L(0)$. These two equations are the blocks $B(x)$ of
# the growth matrix.

# %%
infants = table.L(0) @ births
run = sweden.project(years=50, start=1974)
assert np.allclose(infants, run.population(1975).loc[0])
run

# %% [markdown]
# Our infants are the library's, and we now understand every line of a projection. Under the rates of
# 1974, Sweden's 4.10 million females grow to 4.18 million in the 1980s and fall to 3.98 million by
# 2024. This is not a forecast. It has no immigration and no gains in survival, and the real Sweden had
# plenty of both. It is a way of asking what the rates imply.
#
# Every step keeps an account, the **components of change**, in which nobody can go missing.

# %%
run.components.loc[1974].round()

# %% [markdown]
# Stockholm opens with 766,560 women and girls, adds 9,952 births and loses 6,732 deaths. It takes in
# fewer movers than it sends out, and so it grows by only 1,398. One region's moves out are the
# other's moves in. They are a little fewer than the moves in the data, as they count *people* who end
# the year in another region, leaving out those who came back or died. `outside` would hold migration
# to and from other countries.
#
# ## Five projections
#
# The paper compares the conventional treatment, the two disaggregations, and the preferred
# treatment by both methods. The disaggregations need the women of 85 and over by single years of
# age. The paper suggests reading them off a smooth curve, a *spline* (lesson 6 shows how), and does
# not print the result, so `just_liaw.projections` uses a **reconstructed** split. Everything else
# is `sweden.project(50, terminal=..., method=...)`.
#
# Growth is measured as a continuous rate, $100 \ln [K(t)/K(t-1)]$, in per cent a year.

# %%
runs = just_liaw.projections()
oldest = pd.DataFrame({name: run.aged(85).sum(axis=1) for name, run in runs.items()})
everyone = pd.DataFrame({name: run.totals.sum(axis=1) for name, run in runs.items()})
oldest_growth, growth = (100 * np.log(people).diff().dropna() for people in (oldest, everyone))

# %%
first_year = pd.DataFrame({"85+": oldest_growth.loc[1975], "total": growth.loc[1975]})
compare("just-liaw", "Table 1", first_year)

# %% [markdown]
# The conventional 20.47% is lesson 2's 23% again, on the continuous scale. The preferred treatment
# gives 3.9% by either method. Now look at the totals: 0.56% against 0.34%. The convention overstates
# the growth of the *whole country* by two thirds. Growth is a small difference between large numbers
# of births and deaths, and 9,000 invented women are a lot beside a true increase of 14,000.
#
# The disaggregations' rows are marked `input`. We chose how our spline ends by its likeness to the
# paper's first ten years, so their near agreement is no evidence that we are right.
#
# ## Fifty years of the oldest women
#
# Here is the paper's Figure 1, redrawn from our projections.

# %% alt="The number of women aged 85 and over from 1974 to 2024, with 1974 as 100. The preferred line rises smoothly to about 200. The conventional line jumps at once and zigzags above it. Disaggregation I falls well below, and disaggregation II stays near the preferred line."
index = 100 * oldest / oldest.loc[1974]
ax = plot_approaches(index, "Women aged 85 and over", "Size (1974 = 100)")

# %% [markdown]
# All agree that the oldest group will grow greatly, as larger cohorts with better survival reach it.
# But the conventional line is jagged. It is simply the number of 84-year-olds, a year earlier, times
# five, so each bump in lesson 1's pyramid comes back five times as large. The spike in 2006 is the
# large cohort born around 1920. In the preferred treatment one cohort is only about a fifth of the
# group, and its bump is spread over many years.
#
# Disaggregation I drifts too low, since it lets nobody live past 96. Disaggregation II keeps about the
# right level, and has the convention's zigzag in miniature, ten years late. The two preferred lines
# lie on top of one another. The paper's Figure 2 shows what reaches the national total.

# %% alt="The yearly growth rate of all Swedish females from 1975 to 2024. The preferred line falls smoothly from 0.34% to minus 0.26%. The conventional line starts at 0.56% and swings around it, most wildly between 2005 and 2007."
shown = growth[["conventional", "preferred linear"]]
ax = plot_approaches(shown, "Growth of the whole population", "Per cent a year")

# %% [markdown]
# The preferred treatment has growth ending in 1988, and a gentle decline after. The conventional one
# has the country growing again in 2005, and two years later shrinking faster than ever. A planner
# could spend a long time seeking the cause of that swing in births or in deaths. It is in neither.
#
# Appendix B prints all five growth rates for all fifty years. None of it was used to repair the data
# in lesson 1, so this is the test that we promised there.

# %%
compare("just-liaw", "Appendix B", growth)

# %% [markdown]
# Apart from the twenty figures that guided the split, all 230 are within 0.002 percentage points,
# which is about 80 women in four million. The largest of those gaps are positive, as they should be with
# 39 births too many in the data.
#
# ## Try it yourself
#
# Many countries' data end at 75, or at 65. **Predict first:** as the open age falls, does the
# conventional method's error in 1975 shrink, because the open group is larger and steadier, or does
# it grow? And will the preferred treatment be unharmed?

# %% alt="Two panels from 1974 to 2024: the size of the open age group, and the growth rate of all Swedish women. The conventional treatment zigzags about the smooth preferred one."
TerminalExplorer()

# %% [markdown]
# The error grows, enormously. With 65+ as the open group, the multiplier is the 17 or so years of life
# that remain, and the country "grows" by 8% in one year. The preferred treatment stays smooth, but it
# does drift away from the dashed line. It gives the open group one death rate for ever, while the real
# group is growing older inside. No formula brings back detail that the data have lost.
#
# So the paper's conclusion stands on three legs. The preferred proportions mean what they say, the
# projections are steadier, and they take less work than disaggregation.
#
# ## Where it all leads
#
# Run any such projection for long enough, and it forgets how it started. The bumps die away, the
# shares of all ages and states settle, and every part grows at one rate, $r$. This is the **stable
# population**. Once it is reached, a step only rescales it: $G\,K = e^{rh} K$. A vector that a
# matrix merely rescales is called an *eigenvector*, and the factor is its *eigenvalue*. $G$ has
# many, and in the end the largest outgrows the rest. We find $r$ both ways: from that eigenvalue,
# and by projecting for a thousand years.

# %%
eigenvalue = np.abs(np.linalg.eigvals(sweden.growth_matrix())).max()
far_future = sweden.project(years=1000).growth_rates.iloc[-1]
stable = sweden.stable()
assert np.allclose([np.log(eigenvalue), *far_future], stable.growth_rate)
stable

# %% [markdown]
# The rates of 1974 imply a decline of 0.408% a year, with 17.1% of women in Stockholm, against 18.7%
# at the start. The reason is that each generation is smaller than the last. The **net reproduction
# matrix** counts the daughters that a newborn girl can expect, allowing for death and for moving.

# %%
table.net_reproduction_matrix.round(3)

# %% [markdown]
# A girl born in Stockholm will have 0.408 daughters there and 0.445 elsewhere. The matrix's largest
# eigenvalue is the **net reproduction rate**, the ratio of one generation to the one before. With
# one state it would be simply $\sum_x f(x)\,L(x)$.
#
# Why, then, did the population grow until 1988? Because in 1974 it held an unusually large share of
# young women. **Momentum** measures that: it is the final size of the population, relative to today's,
# if birth rates moved at once to the level that just replaces each generation.

# %%
round(table.net_reproduction_rate, 3), round(stable.momentum, 3)

# %% [markdown]
# Each generation is 89.5% of the last. Yet with births at replacement, the age structure alone would
# have added 6.9% to the population. Last, we can ask which rates the long run depends on. An
# **elasticity** here is the change in $r$ for a proportional change in a rate.

# %%
stable.sensitivities().groupby(["event", "state"]).elasticity.sum().unstack().round(4)

# %% [markdown]
# Raising all birth rates outside Stockholm by 1% adds 0.01 × 0.0309, or 0.03 percentage points, to
# $r$. Death rates hardly count, since few women die before their childbearing ends. Moves out of
# Stockholm help a little, as they carry women to the more fertile region. And the open group, about
# which we have worried for three lessons, has no effect on $r$ at all: it has no babies.
#
# ## Summary
#
# - A step ages the living, counts births from the average population, and survives them with $U(0)$.
# - The conventional treatment magnifies each cohort's size, and distorts even the national growth rate.
# - The preferred treatment is smooth, and indifferent to the method. It still needs a high open age.
# - Constant rates lead to a stable population. Momentum is why the way there can first go uphill.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Invented people.** How many more women does the conventional projection have in 1975 than the
# preferred linear one?

# %%
answer = None
check("comparing_projections.invented", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = everyone.loc[1975, "conventional"] - everyone.loc[1975, "preferred linear"]
# ```
#
# About 9,290, all of them in the open group. That is nearly as many as died there in the year.
#
# </details>

# %% [markdown]
# **2. Replacement.** By what factor must all birth rates be multiplied to make $r$ zero? Reason it
# out, then try it with `sweden.replace(birth_rates=factor * sweden.birth_rates).stable()`.

# %%
answer = None
check("comparing_projections.replacement", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 1 / table.net_reproduction_rate
# replaced = sweden.replace(birth_rates=answer * sweden.birth_rates)
# assert abs(replaced.stable().growth_rate) < 1e-9
# ```
#
# The net reproduction matrix is proportional to the birth rates, and so is its eigenvalue. The factor
# is 1/0.895, or 1.118.
#
# </details>

# %% [markdown]
# **3. Change an assumption.** Double every rate of moving, in both directions. Predict Stockholm's
# stable share, then compute it, in per cent to two decimals. `stable().shares()` gives the shares.

# %%
answer = None
check("comparing_projections.restless", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# restless = sweden.replace(move_rates=2 * sweden.move_rates)
# answer = 100 * restless.stable().shares()["Stockholm"]
# ```
#
# It barely moves, from 17.08% to 16.95%. The share is set mainly by the *ratio* of the two streams,
# which has not changed. Their level decides how quickly that share is reached.
#
# </details>

# %% [markdown]
# ---
# Previous: [3. The preferred approach](03-preferred-approach.ipynb) · [Course map](00-start.ipynb) · Next: [5. Migration schedules](05-migration-schedules.ipynb)
