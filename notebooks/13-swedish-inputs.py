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
# # 13. The Swedish inputs
#
# **What must we know about Sweden in 1974 to project its women by region and marital status?**
#
# Two regions and four marital statuses make eight states. Women in each can die, give birth, move,
# and marry or cease to be married: 44 schedules, with more than 2,000 rates. Nobody can read that
# many numbers, or form an opinion about their future. In this lesson we boil them down to a few
# curves and a table of levels. We also meet a difficulty that comes with any old study: some of its
# inputs were never printed.
#
# **Paper:** Rogers & Planck (1984), sections 2.3 and 2.6, Tables 1 and 2, Figures 6 and 9 to 12.
#
# **Before you start:** the counts of [lesson 1](01-swedish-data.ipynb), fitting from
# [lesson 6](06-fitting-schedules.ipynb), and the curves of lessons
# [11](11-mortality-schedules.ipynb) and [12](12-fertility-marriage-work.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures import rogers_planck as figures
from mstate.papers import compare, rogers_planck

setup()

# %% [markdown]
# ## A profile and a level
#
# We have parted level from profile since [lesson 5](05-migration-schedules.ipynb), and this paper
# builds everything that way. Every schedule is the product of a **profile** $p(x)$, which says *at
# what ages* something happens and sums to 1, and a **level**, which says *how much*:
#
# $$ m(x) = \text{level} \times p(x), \qquad \sum_x p(x) = 1. $$
#
# The level is then the gross transition rate of lesson 11. Levels differ a great deal from place to
# place and from year to year. Profiles differ far less, so they can be borrowed. Here are the
# levels that the counts give.

# %%
events, regions = ["fertility", "migration"], ["Stockholm", "Rest of Sweden"]
levels = {(e, r): rogers_planck.observed_rates(e, r).sum() for e in events for r in regions}
compare("rogers-planck", "Section 5.2", levels)

# %% [markdown]
# A woman who lived her whole life under Stockholm's rates would have 0.82 daughters and leave the
# region 1.43 times. Now put a schedule together by hand. We read Table 2's fertility curve in the
# middle of each year of age, divide by its sum, and multiply by the level.

# %%
ages = np.arange(15, 50)
curve = rogers_planck.printed_curve("fertility", "Stockholm")
profile = curve(ages + 0.5) / curve(ages + 0.5).sum()
by_hand = levels["fertility", "Stockholm"] * profile
round(curve(ages + 0.5).sum(), 3), round(by_hand[ages == 25].item(), 4)

# %% [markdown]
# The printed curve should sum to 1 and sums to 1.03, because its parameters are rounded. Without
# the division we would give Stockholm 3% too many babies. At age 25 the result is 0.0646 daughters
# per woman a year. The paper's models are built in just this way. `rogers_planck.scenario(n)` holds
# the profiles and levels of the one with `n` states: 1 for the nation, 2 for the regions, 4 for the
# marital statuses and 8 for both. The next lesson shows how to write a scenario yourself.

# %%
two_regions = rogers_planck.scenario(2).model()
assert np.allclose(two_regions.birth_rates.loc[ages, "Stockholm"], by_hand)

# %% [markdown]
# ## Migration
#
# The migration profile is the curve of [lesson 5](05-migration-schedules.ipynb), with the three
# endings of [lesson 7](07-schedule-families.ipynb): flat, with a retirement peak, or with a slope
# that rises into old age. The paper illustrates the third with Dutch data that it does not print.
# This curve has made-up parameters, and shows the same form.

# %% alt="An illustrative migration schedule with nine parameters: a fall through childhood, a peak in the early twenties, and a slope that rises again after age 65."
basic = rogers_planck.printed_curve("migration", "Rest of Sweden")
ax = basic.replace(a4=0.00002, lambda4=0.07).plot()
labels = ax.set(title="A synthetic schedule", xlabel="Age (years)", ylabel="Moves per person-year")

# %% [markdown]
# Sweden's two flows do not need the late rise. Stockholm's has a retirement peak, and the flow
# towards Stockholm ends flat. Since we have the counts, we can make Table 2's fits again. `refit`
# uses the conventions of lesson 6.


# %%
def refitted(event, *areas):
    fits = {(event, area): rogers_planck.refit(event, area) for area in areas}
    return pd.concat({key: pd.Series(fit.schedule.parameters) for key, fit in fits.items()})


compare("rogers-planck", "Table 2", refitted("migration", *regions))

# %% alt="Migration rates by age out of Stockholm and out of the rest of Sweden. In each panel the paper's curve and our refit lie almost on top of each other and follow the observed points."
axes = figures.plot_refits("migration")

# %% [markdown]
# The two parameters marked `input` were held, as in lesson 6. The rest come back to the printed
# digits, apart from one on the edge of a rounding. That also settles a convention: these fits were
# made at mid-year ages, $x + 0.5$.
#
# ## Fertility: other numbers, the same curve
#
# Now the same for lesson 12's double exponential, with each schedule scaled to a level of 1.

# %%
compare("rogers-planck", "Table 2", refitted("fertility", "Sweden", *regions))

# %% [markdown]
# For Sweden we come very near. For Stockholm we seem to have failed badly: our $a$ is a thirtieth of
# theirs, and our $\mu$ is eleven years later. Before concluding anything, translate both sets of
# parameters into measures that mean something.

# %%
both = {"paper": curve, "refit": rogers_planck.refit("fertility", "Stockholm").schedule}
measures = {name: [c.mean, c.variance**0.5, c.mode] for name, c in both.items()}
pd.DataFrame(measures, ["mean age", "standard deviation", "modal age"]).round(1)

# %% alt="Rates of bearing daughters by age in Stockholm and the rest of Sweden. The paper's curves and our refits nearly coincide, with peaks near age 26."
axes = figures.plot_refits("fertility")

# %% [markdown]
# The mean ages are 27.4 and 27.5, and the spreads 5.3 and 5.4 years. When a hump is nearly
# symmetric, a later $\mu$ can be undone by a steeper $\alpha$, a gentler $\lambda$ and a smaller $a$.
# The fits lie along a ridge, and where a program stops on it matters little. Compare curves before
# you compare parameters.
#
# ## Mortality: one digit too few
#
# The authors found the same looseness in the mortality curve, and fixed the position and width of
# the accident hump, $X_A$ and $\sigma$, to steady it. We do too.

# %%
compare("rogers-planck", "Table 2", refitted("mortality", "Sweden"))

# %% alt="Death rates by age on a logarithmic scale for the two regions. Both curves dip near age 10 and have a shoulder near 22. The paper's lies above the points in late middle age."
axes = figures.plot_refits("mortality")

# %% [markdown]
# The paper does not say what it minimised, and we have not found an objective that gives its values.
# Ours treats a 10% error alike at every age. It finds the same national accident hump, and a
# similar picture. Both fits run above the points from about 60 to 75. To reproduce the paper's
# results we must use its own curves, and there a trap is waiting. The level of old-age
# mortality, $Q_S$, is printed with one digit, as 0.00001. That could be
# anything from 0.000005 to 0.000015.

# %%
printed = rogers_planck.printed_curve("mortality")
observed = rogers_planck.observed_rates("mortality")


def life_expectancy(QS):
    rates = pd.Series([*printed.replace(QS=QS)(range(85)), observed[85]])
    return ms.Model.from_rates(rates).life_table().expectancy().squeeze()


[round(life_expectancy(QS), 1) for QS in (0.000005, 0.00001, 0.000015)]

# %% [markdown]
# The rounding leaves life expectancy anywhere from 75.5 to 82.9 years. We could try values until we
# hit the paper's 77.9, but then agreeing with 77.9 would prove nothing. We need another fact, and
# there is one: the curve should have the observed gross death rate. We read it at whole ages, as its
# equation is written, and keep the observed rate for the open group.

# %%
solved = rogers_planck.curve("mortality")
assert np.isclose(solved(range(85)).sum(), observed.loc[:84].sum())
f"QS = {solved.QS:.7f}, life expectancy = {life_expectancy(solved.QS):.2f}"

# %% [markdown]
# The solution, 0.000011, rounds to the printed value. It gives 77.98 years, within a tenth of a year
# of a figure that we did not use.
#
# ## Marriage, borrowed from Norway
#
# Even the authors lacked Swedish rates of marriage and divorce in enough detail. They took the
# profiles of Norwegian women in 1977-78. The Norwegian rates are not printed, so these five curves
# are inputs that we cannot check.

# %% alt="Five profiles of unit area. First marriage and the two kinds of remarriage peak between ages 20 and 24, divorce peaks near 26 and falls slowly, and widowhood rises steeply in old age."
axes = figures.plot_marital_profiles()

# %% [markdown]
# The four humps are those of lesson 12. The newcomer is widowhood, which has the shape of
# mortality, since it is the mortality of husbands. Remember that these are profiles: the picture
# says when each event threatens, and nothing about how common it is.
#
# The paper had a profile of fertility and of migration for each marital status, and prints only the
# regional ones. Those will stand in, with the childhood term removed for women who have been married.
#
# ## A population that was never printed
#
# One input is still missing: the number of women of each age in each marital status. We have each
# region's women by age, and for each state a total, a mean age, and Table 1's **crude rates**, which
# are events per thousand women of all ages. A crude rate is an average of the schedule, weighted by
# the people at each age, $\sum_x m(x)K(x) / \sum_x K(x)$. Try it for the nation.

# %%
women = rogers_planck.observed(1).population["Sweden"]
schedules = {
    "Sweden, deaths": observed,
    "Sweden, births": rogers_planck.observed_rates("fertility"),
}
crude = {name: 1000 * (rates @ women) / women.sum() for name, rates in schedules.items()}
compare("rogers-planck", "Table 1", crude)

# %% [markdown]
# There were 9.5 deaths and 13.0 daughters per thousand women. Now turn the formula round. If we know
# the schedule, a crude rate tells us about the weights. Widows died at about 45 per thousand, so they
# must have been old. Each figure is a clue of this kind, and we have 34.
#
# They cannot fix the shares at 71 adult ages on their own. So we start from a smooth guess, the shares
# that a cohort would have under the rates of 1974, and change it as little as the clues allow. The
# result is a **reconstruction**, and we shall call it so wherever it appears.

# %% alt="Shares by marital status at each age, in two panels. In the cohort that lives under 1974's rates about a quarter never marry and a sixth are divorced. In the reconstructed population of 1974 nearly 80 per cent are married in middle age."
statuses = rogers_planck.scenario(4).model()
table = statuses.life_table()
cohort = pd.DataFrame({x: table.L(x)["never married"] for x in statuses.ages}).T
panels = {"First guess: a cohort": cohort, "Reconstructed 1974": statuses.population}
axes = figures.plot_status_shares(panels)

# %% [markdown]
# The clues pull hard. In the cohort 56% are married at 50, and in the reconstruction 80%. The women
# of 1974 had married when marriage was far more common, and divorce far rarer, than in 1974 itself.
# Keep this gap in mind: it drives the next three lessons. Do not trust the small ripples, which come
# from the method.
#
# Figures that went into the reconstruction cannot test it. Table 1's birth rates were kept out, so
# they can.

# %%
eight_states = rogers_planck.crude_rates(rogers_planck.scenario(8).model())
compare("rogers-planck", "Table 1", eight_states.filter(like="births"))

# %% [markdown]
# Married women, who have most of the babies, come out within about 2%. The divorced of the rest of
# Sweden are 15% short. The large miss is Stockholm's never married, and there the printed figure is
# at fault, or its scan: the first exercise shows why.
#
# ## Summary
#
# - A schedule is a profile times a level. Profiles can be borrowed, and must be rescaled to sum to 1.
# - Table 2's migration fits can be repeated to the digit. Its fertility curves can be repeated but not
#   their parameters. Its mortality fits cannot.
# - A missing digit may be solved from another input, never from the result to be checked.
# - The population by marital status is a reconstruction, and the figures behind it are not evidence.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Audit a table.** Stockholm had 9,991 daughters in 1974. Its 364 thousand married women bore
# them at 18.9 per thousand, its 68 thousand widows at 0.3, and its 31 thousand divorcees at 7.6. What
# must the crude rate of its 304 thousand never married have been, per thousand?

# %%
answer = None
check("swedish_inputs.missing_rate", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (9991 - 364 * 18.9 - 68 * 0.3 - 31 * 7.6) / 304
# ```
#
# It is 9.4, close to our 9.6 and to the 9.2 of the rest of Sweden. With 6.9, some 760 babies would
# have no mother.
#
# </details>

# %% [markdown]
# **2. Borrow a profile.** Suppose you knew only Stockholm's level of migration, and borrowed the
# profile of the opposite flow, `basic`, for ages 0 to 85. Predict whether too many or too few
# 20-year-olds would leave. Then find their rate per woman a year.

# %%
answer = None
check("swedish_inputs.borrowed_profile", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# borrowed = basic(np.arange(86) + 0.5)
# answer = levels["migration", "Stockholm"] * borrowed[20] / borrowed.sum()
# ```
#
# It is 0.0813, nearly twice the observed 0.043. People come to the capital at 20, and leave it
# later and with children. Borrow a profile from a flow of the same kind.
#
# </details>

# %% [markdown]
# **3. The price of a digit.** By how many years does life expectancy fall when $Q_S$ is 10% above its
# solved value?

# %%
answer = None
check("swedish_inputs.ten_per_cent", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = life_expectancy(solved.QS) - life_expectancy(1.1 * solved.QS)
# ```
#
# By 0.736 of a year. Multiplying $Q_S$ by 1.1 makes every adult as frail as one who is
# $X_S \ln 1.1 = 0.86$ years older. The loss is a little less, since the rate at 85+ was kept.
#
# </details>

# %% [markdown]
# ---
# Previous: [12. Fertility, marriage and work](12-fertility-marriage-work.ipynb) · [Course map](00-start.ipynb) · Next: [14. Multistate life tables](14-multistate-life-tables.ipynb)
