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
# # 16. Projection with changing rates
#
# **What if fewer women marry, more divorce, and more have children outside marriage?**
#
# To answer, we must say what happens to 2,000 rates in each of fifty years.
# [Lesson 11](11-mortality-schedules.ipynb) argued for doing so through a few numbers, and here we
# carry that out: we state the future of a few levels, and let the profiles follow. A reader can
# then argue with the assumptions, and not merely with the totals.
#
# **Paper:** Rogers & Planck (1984), sections 5 and 6, Table 6, Figures 13 to 15.
#
# **Before you start:** lessons [14](14-multistate-life-tables.ipynb) and
# [15](15-constant-projection.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

from mstate.course import check, setup
from mstate.course.figures import rogers_planck as figures
from mstate.papers import compare, rogers_planck
from mstate.widgets import ScenarioExplorer

setup()
constant, variable = rogers_planck.scenario(8), rogers_planck.scenario(8, variable=True)

# %% [markdown]
# ## Levels that follow a path
#
# The paper's variable projection moves some levels in a straight line from 1974 to 1984, and then
# holds them. A level may be given as such a **path**: `{1974: 1.38, 1984: 1.14}` in place of a
# number. These are the levels that move.

# %%
levels = variable.levels([1974, 1979, 1984, 2024])
assert np.allclose(levels[1979], (levels[1974] + levels[1984]) / 2)
changing = levels[(levels[1974] - levels[2024]).abs() > 0.001]
changing[[1974, 1984]].round(2)

# %% [markdown]
# The whole scenario can be said in four sentences. Unmarried women's fertility rises to 0.73 in both
# regions. First marriage falls. Divorce rises outside Stockholm. Somewhat more women leave Stockholm.
# These are inputs, from Table 6, and so there is nothing to reproduce. But we can check the table
# against the text that describes it.

# %%
change = 100 * (levels[1984] / levels[1974] - 1)["move"]
marriage = change["Stockholm, never married", "Stockholm, married"]
divorce = change["Rest of Sweden, married", "Rest of Sweden, divorced"]
stated = {"fall in first marriage (%)": -marriage, "rise in divorce (%)": divorce}
compare("rogers-planck", "Section 5.2", stated)

# %% [markdown]
# The text says 10% and 20%, and the table has 17% and 30%. We follow the table, which the paper
# presents as the input of its projection.
#
# ## Profiles that follow levels
#
# Where fertility is higher, the curve is not just taller: its shape differs too. The authors fitted 53
# regional schedules, and regressed each parameter on the level, the gross reproduction rate.

# %%
regression = rogers_planck.fertility_regression()
regression

# %% [markdown]
# Each row is a line, and `r` is its correlation. One more daughter per woman goes with a $\mu$ that
# is 4.21 years higher. But put Stockholm's level of 0.82 into that line and it gives 31.8, where
# Stockholm's own $\mu$ is 35.89. Used as it stands, the regression would make the schedule jump in
# the first year. So the slope is kept and the intercept is **rescaled**, to make the line pass
# through the starting point:
#
# $$ \mu(t) = \mu(1974) + 4.21\,\bigl(\text{level}(t) - \text{level}(1974)\bigr). $$

# %%
start = rogers_planck.curve("fertility", "Stockholm")
by_hand = start.mu + 4.21 * (0.90 - 0.82)
later = regression.rescaled(start, 0.82).schedule(start, 0.90)
assert np.isclose(later.mu, by_hand)
shapes = {"level 0.82": [start.mu, start.mean], "level 0.90": [later.mu, later.mean]}
pd.DataFrame(shapes, ["mu", "mean age"]).round(2)

# %% [markdown]
# As the level rises to 0.90, $\mu$ moves up by a third of a year. The mean age of childbearing hardly
# moves, because $\alpha$ and $\lambda$ move too and pull the other way. Once more, one parameter is a
# poor guide to a curve.
#
# `ms.Transition(curve, path, regression=regression)` does this in every year, and
# `ms.ProfileRegression.estimate` finds the lines from your own collection of fits. The paper had
# regressions for migration, first marriage and divorce as well. It does not print them, so **we hold
# those profiles fixed**.

# %% alt="Four schedules in 1974 and 1984. Births to unmarried women in Stockholm, divorce in the rest of Sweden and migration of married women from Stockholm are higher in 1984, and first marriage is lower."
axes = figures.plot_changed_schedules(variable)

# %% [markdown]
# Each schedule is still a smooth and believable curve in 1984, which is the point of the method.
# Even fertility, whose parameters did move, has changed mainly in height, since its level has moved
# so little. Take care with larger changes. The lines describe differences between places at one
# time, and we are using them for change in one place over time. A country whose fertility falls
# because births are being postponed would break them, and there you would give the timing a path of
# its own.
#
# ## Eight projections
#
# We can now run each of the four models twice. The smaller ones get the same assumptions in their own
# terms: in one state, the gross reproduction rate rises from the 0.91 of the counts to an assumed 0.99.

# %%
national = rogers_planck.scenario(1, variable=True).levels([1974, 1984]).loc["birth"]
compare("rogers-planck", "Table 6", national.set_axis(["Sweden, births"]))

# %% alt="Total women from 1974 to 2024 in models of one, two, four and eight states, under constant and variable levels. In both panels the one- and two-state lines lie well above the four- and eight-state lines."
kinds = {"constant": False, "variable": True}
cases = {(k, n): rogers_planck.scenario(n, variable=kinds[k]) for k in kinds for n in (1, 2, 4, 8)}
runs = {name: case.project(50) for name, case in cases.items()}
totals = pd.DataFrame({name: run.totals.sum(axis=1) for name, run in runs.items()})
axes = figures.plot_aggregation(totals)

# %%
end = totals.loc[2024].unstack()
cells = {f"8 states, {kind}": end[8][kind] for kind in kinds}
cells |= {f"bias, {kind}": end[1][kind] - end[8][kind] for kind in kinds}
cells["variable less constant"] = end[8]["variable"] - end[8]["constant"]
compare("rogers-planck", "Figure 14", cells)

# %% [markdown]
# In 2024 the eight states hold 3.78 million women under constant levels and 3.87 million under
# variable ones, both about half a per cent or less from the paper. The scenario is worth some 90
# thousand women. But the choice of *model* is worth far more. Under the same variable levels, one
# state projects 350 thousand more than eight. This gap is **aggregation bias**.
#
# Under constant levels our bias is 184 thousand, and the paper's 280. Its figure needs a one-state
# total of 4.04 million. Our one-state run has 3.96 million in 2024, but 4.05 million in 2014, the very
# year whose figures were printed as "stable" in lesson 15. It looks as if that run had stopped ten
# years early.
#
# ## Where the bias comes from
#
# Merging regions does little harm. Merging marital statuses does nearly all of it. A birth rate for
# all women is an average of the rates of the married and the unmarried, weighted by their shares:
#
# $$ f(x, t) = \sum_i \frac{K_i(x, t)}{K(x, t)}\,f_i(x). $$
#
# Holding $f$ constant is therefore a hidden assumption that the *shares* stay constant. The eight-state
# model holds each $f_i$ constant and lets the shares move. Let us see what national level it implies.


# %%
def national_level(case, run, year):
    women = run.population(year)
    births = case.model(year).birth_rates * women
    return (births.sum(axis=1) / women.sum(axis=1)).sum()


years = [1974, 1984, 2024]
implied = {k: [national_level(cases[k, 8], runs[k, 8], year) for year in years] for k in kinds}
pd.DataFrame(implied, years).round(2)

# %% [markdown]
# With no rate changing at all, the national level slides from 0.91 to 0.86. In our reconstruction
# of 1974, 80% of women of 30 are married, and the marriage and divorce rates of that year can
# sustain only 55%. Each cohort brings fewer wives to the childbearing ages.
#
# The variable case is more striking still. Its one-state version assumes that fertility rises to 0.99.
# In eight states the rise among the unmarried does not even make up for the retreat from marriage,
# and the level ends at 0.88. The two models were meant to tell the same story, and they do not.
#
# So a split matters when two things hold together: the groups have different rates, and their shares
# are going to change. Regions differ in fertility, but their shares hardly move. More states are not
# always nearer the truth, though. The eight-state model assumes that women who no longer marry will
# have as few children as the unmarried of 1974. If they live with partners and have children as wives
# did, the one-state model may do better.
#
# ## The old who live without a husband
#
# Detail is also wanted for its own sake. A city that plans for care needs to know how many of its old
# women will have no spouse.

# %% alt="Stockholm's women of 60 and over from 1974 to 2024. The total grows modestly, the married decline, and the unmarried grow by about half. The constant and variable projections are close."
ax = figures.plot_elderly({kind: runs[kind, 8] for kind in kinds})

# %%
unmarried = ["Stockholm, never married", "Stockholm, widowed", "Stockholm, divorced"]
elderly = pd.DataFrame({k: runs[k, 8].aged(60)[unmarried].sum(axis=1) for k in kinds})
growth = 100 * (elderly.loc[2024] / elderly.loc[1974] - 1)
bounds = {"lower growth (%)": growth.min(), "higher growth (%)": growth.max()}
compare("rogers-planck", "Figure 15", bounds)

# %% [markdown]
# Stockholm's women of 60 and over grow by only 15% under constant levels, but the unmarried among them
# by 54%, or by 49% under variable levels. The paper says 40 to 50%, so one of our runs is above its
# range. The base of that percentage is reconstructed, which may be why. All these women were
# already born in 1974, so fertility has no say in it.
#
# ## Try it yourself
#
# The console multiplies four levels from 1974 on, with all profiles fixed. **Predict first.** Which
# lowers the total in 2024 more: halving marriage, or doubling divorce? And can a change in migration
# *within* Sweden alter the national total at all?

# %% alt="The scenario console: a pyramid of women in 2024 by marital status with Stockholm on the left, and the totals of all women and of each status from 1974 to 2024."
ScenarioExplorer()

# %% [markdown]
# Halving marriage takes the total from 3.78 to 3.52 million. Doubling divorce takes it only to 3.70,
# because many divorces come after the children, and many young divorcees marry again. Doubling
# migration out of Stockholm adds about 25 thousand, by moving women to where fertility is higher. None
# of these touches a birth rate. Now move fertility, and slide the year: the change enters at the foot
# of the pyramid, and by 2024 it has not reached anyone over 50.
#
# ## Changing one cause
#
# A parameter can follow a path just as a level can. That lets us ask questions that a table of rates
# cannot even express. What if deaths from accidents tripled by 1994, and nothing else changed?

# %%
nation = rogers_planck.scenario(1)
deaths = nation.deaths["Sweden"]
riskier = nation.replace(deaths=deaths.replace(parameters={"QA": {1974: 0.00024, 1994: 0.00072}}))
[round(riskier.model(year).life_table().expectancy().squeeze(), 2) for year in (1974, 1994)]

# %% [markdown]
# Life expectancy falls by 0.4 years. The accident hump is low, but each death in it costs more than
# fifty years. This is the paper's closing case for parameters: they are few, and with luck they stand
# for causes. We can count the schedules that they replace.

# %%
compare("rogers-planck", "Section 6", {"schedules": len(constant.levels())})

# %% [markdown]
# There are 44, as the paper says: eight of death, eight of birth and 28 of moving between states.
#
# ## Summary
#
# - A scenario is a few paths for levels or parameters. Regressions let the profiles follow, with
#   intercepts rescaled so that nothing jumps at the start.
# - A constant rate for a mixed group assumes a constant mix. When the mix moves, merged models drift.
# - In Sweden's case that bias is larger than the effect of the scenario itself.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Bias in miniature.** Wives have a birth rate of 0.06 and other women 0.03. The share married
# falls from 80% to 50%. By what factor does a one-state model, which keeps the first overall rate,
# overstate the births?

# %%
answer = None
check("variable_projection.miniature", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (0.8 * 0.06 + 0.2 * 0.03) / (0.5 * 0.06 + 0.5 * 0.03)
# ```
#
# The overall rate falls from 0.054 to 0.045, so births are overstated by a factor of 1.2. Make the two
# rates equal, or the two shares, and the bias is gone.
#
# </details>

# %% [markdown]
# **2. Take the scenario apart.** `variable.replace(births=constant.births)` keeps the changes in
# marriage, divorce and migration, without the rise in fertility. Predict the sign, then find how many
# more women it has in 2024 than the constant projection.

# %%
answer = None
check("variable_projection.without_fertility", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# run = variable.replace(births=constant.births).project(50)
# answer = run.totals.loc[2024].sum() - end[8]["constant"]
# ```
#
# It has about 72,500 *fewer*. The scenario's gain of 93 thousand is what is left when that loss is
# taken from a gain of 166 thousand through fertility.
#
# </details>

# %% [markdown]
# **3. Write your own.** Start from `constant`, and let all fertility rise in a straight line to 20%
# above its level of 1974 by 1994. `scaled` takes a path of factors. How many women are there in 2024?

# %%
answer = None
check("variable_projection.own_scenario", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = constant.scaled(births={1974: 1, 1994: 1.2}).project(50).totals.loc[2024].sum()
# ```
#
# About 4.25 million. A fifth more fertility turns decline into slow growth, since it lifts the
# national level from 0.86 to just over 1.
#
# </details>

# %% [markdown]
# ---
# Previous: [15. Projection with constant rates](15-constant-projection.ipynb) · [Course map](00-start.ipynb) · Next: [17. Two sexes](17-two-sex-projection.ipynb)
