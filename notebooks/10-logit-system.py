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
# # 10. The logit system
#
# **If you know the nation's age pattern of migration, how little need you learn about a region?**
#
# Lesson 9 assembled a curve from parts. There is another way: take a whole schedule that you trust,
# and bend it until it suits the place in hand. William Brass did this for life tables, with two
# numbers. Rogers and Castro borrow his idea, and find that for migration one number may be enough. We
# shall see why that is so, and how it can go badly wrong.
#
# **Paper:** Rogers & Castro (1981), sections 5 and 6.
#
# **Before you start:** the M-ratio and the error $E$ from [lesson 9](09-regression-system.ipynb), and
# the two-region experiment of [lesson 8](08-schedule-sensitivity.ipynb).
#
# **Time:** 75 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.synthetic import plot_curves, plot_logits, plot_panels
from mstate.papers import compare, just_liaw, rogers_castro
from mstate.widgets import LogitExplorer

setup()
x = np.arange(85) + 0.5

# %% [markdown]
# ## A scale on which schedules are straight lines
#
# Scale a schedule to a GMR of 1, and each of its rates lies between 0 and 1. The **logit** stretches
# that interval over all the numbers, so that we can add and multiply freely and always get back a
# possible rate. Brass's version is half the one that statisticians use:
#
# $$ \operatorname{logit} m = \tfrac12 \ln \frac{m}{1-m}. $$
#
# The **relational** idea is that on this scale, any schedule is a straight-line function of a
# **standard** schedule $m_s$:
#
# $$ \operatorname{logit} m(x) = \gamma + \rho \operatorname{logit} m_s(x). $$
#
# With $\gamma = 0$ and $\rho = 1$ we get the standard itself. Let us try it on Stockholm's women. The
# paper's standard is the nation's moves among eight regions, which it does not print. Ours is the
# nation's moves between our two.


# %%
def logit(m):
    return np.log(m / (1 - m)) / 2


national, stockholm = rogers_castro.unit_rates("Sweden"), rogers_castro.unit_rates("Stockholm")

# %%
rho, gamma = np.polyfit(logit(national), logit(stockholm), 1)
related = ms.LogitSchedule.from_rates(stockholm, standard=national)
assert np.allclose(related(x), 1 / (1 + np.exp(-2 * (gamma + rho * logit(national)))))
round(gamma, 2), round(rho, 2)

# %% alt="Four panels: the national rates by age; their logits; Stockholm's logits against the national ones, scattered about a line a little flatter than equality; and the schedule that line gives, through Stockholm's observed rates."
axes = plot_logits(national, stockholm, related)

# %% [markdown]
# These panels stand in for Figures 5.1 and 5.2. In panel c each dot is one age, and the dots do lie
# near a line, with $\gamma = -0.24$ and $\rho = 0.88$. A slope below 1 means that Stockholm's profile
# is flatter than the nation's. The paper has −0.33 and 0.84. We should expect to be nearer to 0 and 1,
# since Stockholm's own migrants make up half of our standard. Notice that no formula for age was
# needed. The standard brings the shape, with its noise, and with a peak too early for Stockholm.
#
# ## What the two numbers do
#
# Migration rates are small, so $1 - m$ is almost 1 and the logit is almost $\tfrac12 \ln m$. The
# relation then becomes a power law, which is much easier to think about:
#
# $$ m(x) \approx e^{2\gamma}\, m_s(x)^{\rho}. $$
#
# So $\gamma$ multiplies every rate alike. And $\rho$ is a contrast control: raise it, and high rates
# gain on low ones. But raising a small number to a higher power also makes it smaller, so $\rho$ moves
# the level too. We draw the paper's Figure 5.4, with the mean curve of Swedish men as the standard.


# %%
def bent(standard, *pairs):
    curves = [ms.LogitSchedule(gamma=g, rho=r, standard=standard) for g, r in [(0, 1), *pairs]]
    return {f"γ = {curve.gamma:g}, ρ = {curve.rho:g}": curve for curve in curves}


# %% alt="Three panels. Changing rho alone or gamma alone mainly raises or lowers the whole schedule. Changing both together keeps its area, and makes the peak sharper or flatter."
pairs = {"ρ alone": [(0, 0.75), (0, 1.25)], "γ alone": [(0.5, 1), (-0.5, 1)]}
pairs["Both"] = [(0.5, 1.25), (-0.5, 0.75)]
means = rogers_castro.national_means()
axes = plot_panels({t: bent(means["Sweden males"], *two) for t, two in pairs.items()}, columns=3)

# %% [markdown]
# Alone, either number mostly moves the level. Together, in the third panel, their effects on the level
# cancel, and a pure change of shape is left. Table 5.2 gives the GMR for nine pairs of values and four
# countries. The national standards are lost, so mean curves from lesson 7 stand in for them.

# %%
kinds = {"Sweden": " with peak", "United Kingdom": " with peak", "Japan": ""}
kinds["Netherlands"] = " with slope"
standards = {land: means[f"{land} males{kind}"] for land, kind in kinds.items()}

# %%
grid = pd.MultiIndex.from_product([standards, [-0.5, 0.0, 0.5], [0.75, 1.0, 1.25]])
curves = [ms.LogitSchedule(gamma=g, rho=r, standard=standards[land]) for land, g, r in grid]
gmrs = pd.Series([curve.gross_rate() for curve in curves], grid)
gmrs["Sweden"].unstack().rename_axis(index="gamma", columns="rho").round(2)

# %%
compare("rogers-castro", "Table 5.2", gmrs)

# %% [markdown]
# Sweden's GMRs run from 0.13 to 7.1, and our stand-ins come within about 0.2 of the printed ones.
# Now look at the diagonal of Sweden's table. The GMR stays close to 1 whenever
#
# $$ \gamma = 2\,(\rho - 1). $$
#
# Real regions obey the same rule. Table 5.1 lists $\gamma$ and $\rho$ for the men and women of 37
# regions, each related to their own nation.

# %%
regional = rogers_castro.table("Table 5.1")
slope, intercept = np.polyfit(regional.rho, regional.gamma, 1)
compare("rogers-castro", "Section 5.2", {"intercept": intercept, "slope": slope})

# %% [markdown]
# The regions' line is $\gamma = -2.1 + 2.1\,\rho$, which the paper rounds to the rule above.
#
# ## Why two?
#
# The paper reports this regularity and leaves it there. We can explain it. Every one of those
# schedules was scaled to sum to 1, so by the power law, $e^{2\gamma} \sum m_s^\rho \approx 1$. For
# $\rho$ near 1, write $m_s^\rho = m_s\,e^{(\rho-1)\ln m_s}$ and keep the first-order term:
#
# $$ \gamma \approx \frac{H}{2}\,(\rho - 1), \qquad H = -\sum_x m_s(x) \ln m_s(x). $$
#
# $H$ is the **entropy** of the standard, a measure of how widely it is spread over the ages.

# %%
profiles = pd.DataFrame({land: curve.scaled(stop=85)(x) for land, curve in standards.items()})
(-(profiles * np.log(profiles)).sum() / 2).round(2).to_frame("H / 2")

# %% [markdown]
# There is our 2, and even the 2.1 of the regions' line. It is no law of human behaviour. It says
# only that migration is spread over the equivalent of $e^H$, or about 65, single years of age. The
# rule is useful all the same: once the GMR is set aside, a schedule's shape needs just one number,
# $\rho$.

# %% alt="Four national standards, each with a sharper and a flatter version of about the same area. The sharper one has a higher peak and lower rates in old age."
axes = plot_panels({land: bent(s, (0.5, 1.25), (-0.5, 0.75)) for land, s in standards.items()})

# %% [markdown]
# This stands in for Figures 5.3 and 5.5. (Sweden's retirement peak is far too tall, an accident of
# averaging parameters.) A higher $\rho$ makes every standard more labour dominant.
# But see what never changes: each peak stays at its own age. The system can only turn rates up or
# down according to their size. It cannot slide a hump along, or add a retirement peak to Japan.
#
# ## One standard for all
#
# A country with poor data has no national schedule to bend. For it the paper offers the median
# parameters of Sweden, the United Kingdom and Japan, one set for each sex (Table 5.3). It then rounds
# them into a single simplified standard (Table 5.4), the curve on which we experimented in lesson 8.

# %%
male, female, simple = (
    rogers_castro.standards()[name] for name in ("males", "females", "simplified")
)
compare("rogers-castro", "Table 5.4", {"delta1c": simple.a1 / simple.c})

# %% [markdown]
# The table's $\delta_{1c}$ is a small slip, since 0.02/0.003 is 6.67. Now bend that standard yourself.
# As in lesson 8, the schedule replaces Stockholm's rates of leaving, but here its GMR is free: a GMR
# of 1 stands for the level of 1974.
#
# **Predict first.** What GMR will $\gamma = 0.5$ give? Then tick the lock, which holds $\gamma$ at
# $2(\rho - 1)$, and take $\rho$ from 0.7 to 1.4, the range of the real regions. Will Stockholm
# notice that as much?

# %% alt="The logit explorer: the regions of four countries along one line in the plane of gamma and rho, the chosen schedule, and its effect on the years lived in Stockholm and on Stockholm's stable share."
LogitExplorer()

# %% [markdown]
# At $\gamma = 0.5$ the GMR is 2.63, a little short of the power law's $e$. The natives' years in
# Stockholm are halved, to 19, and its stable share falls from 16.8% to 6.8%. With the lock on, the
# whole range of real shapes moves the years by less than one, and the share by about a point. The
# level, which the logit system does not estimate, is still the thing to get right.
#
# ## From two rates to a schedule
#
# With only $m(0\text{–}4)$ and $m(20\text{–}24)$ to go on, we could draw the line through those two
# points. The paper found that erratic, and prefers to keep the lock and get $\rho$ from the
# M-ratio. It needs no data for this. Bend the standard by several values of $\rho$, note the
# M-ratio of each result, and fit a line through them. We also fit the paper's shorter rule,
# *through the origin*, in which $\rho$ is a multiple of one minus the M-ratio.


# %%
def m_ratio(rates):
    return rates[0:5].sum() / rates[20:25].sum()


rhos = np.linspace(0.75, 1.2, 10)


# %%
def rule(standard):
    locked = [ms.LogitSchedule(gamma=2 * (rho - 1), rho=rho, standard=standard) for rho in rhos]
    ratios = np.array([m_ratio(curve(x)) for curve in locked])
    slope, intercept = np.polyfit(ratios, rhos, 1)
    return intercept, slope, rhos @ (1 - ratios) / ((1 - ratios) ** 2).sum()


# %%
names = ["intercept", "slope", "through origin"]
rules = pd.DataFrame({"females": rule(female), "males": rule(male)}, index=names)
compare("rogers-castro", "Section 5.4", rules.T)

# %% [markdown]
# For women, $\rho = 2.690 - 3.062 \times$ M-ratio, or more simply $2.226\,(1 - \text{M-ratio})$. The
# paper does not list its values of $\rho$. Ours were chosen because they give its female line, so that
# agreement is no evidence, and we do not know why they miss its male one. The library can also solve
# for $\rho$ exactly, with no line. We try each method on Stockholm, whose M-ratio is 0.82.

# %%
children, parents = stockholm[0:5].mean(), stockholm[20:25].mean()
tries = {"all 85 rates": ms.LogitSchedule.from_rates(stockholm, standard=female)}
tries["two rates"] = ms.LogitSchedule.from_two_rates(children, parents, standard=female)
tries["M-ratio"] = ms.LogitSchedule.from_m_ratio(children / parents, standard=female)
tries["standard, unbent"] = ms.LogitSchedule(gamma=0, rho=1, standard=female)

# %%
E = {name: 100 * (stockholm - curve.scaled()(x)).abs().sum() for name, curve in tries.items()}
rows = {name: [curve.rho, curve.gross_rate(), round(E[name], 1)] for name, curve in tries.items()}
pd.DataFrame(rows, index=["rho", "GMR", "E, %"]).T.round(2)

# %% alt="Stockholm's observed rates as dots. The curve from all 85 rates has roughly the right shape, with too high a peak. The curve from the M-ratio is far too flat, with a low peak and high rates in old age."
lines = {"observed": stockholm, **{name: tries[name] for name in ("all 85 rates", "M-ratio")}}
ax = plot_curves(lines, "Women leaving Stockholm: two bendings of the female standard")

# %% [markdown]
# This is a failure worth understanding. All 85 rates give $\rho = 0.95$. The M-ratio gives 0.34,
# and an error of 39%, more than twice that of leaving the standard alone. The two rates do no
# better, and inflate the GMR by 60% as well.
#
# The power law shows why. It makes the M-ratio about $0.55^{\rho}$, where 0.55 is the standard's
# own. The only way to reach 0.82 is to flatten *everything*. Stockholm's children do move a lot,
# but the system concludes that its eighty-year-olds must too. The regression system, with a
# separate term for childhood, took the same M-ratio in its stride. Nor is the damage confined to
# the picture. Repeat lesson 8's experiment with each curve, and find Stockholm's stable share in
# per cent.


# %%
def stable_share(curve):
    sweden = just_liaw.model()
    moves = sweden.move_rates
    moves["Stockholm", "Rest of Sweden"] = 1.427 * curve.scaled()(sweden.ages + 0.5)
    return 100 * sweden.replace(move_rates=moves).stable().shares()["Stockholm"]


{name: round(stable_share(curve), 1) for name, curve in tries.items()}

# %% [markdown]
# By the M-ratio, Stockholm's share is 19.8%. The real rates give 17.1%, and the unbent standard
# 16.7%. So check an estimated $\rho$ against the range of real regions, about 0.7 to 1.4, and
# distrust one outside it. Here are the flows out of the four capitals of Figure 5.6, with Table
# 3.8's curves for both sexes in place of the lost rates.


# %%
def both_ways(curve):
    rates = pd.Series(curve.scaled(stop=85)(x))
    by_all = ms.LogitSchedule.from_rates(rates)
    by_ratio = ms.LogitSchedule.from_m_ratio(m_ratio(rates))
    return {"fitted": curve.scaled(stop=85), "all 85 rates": by_all, "M-ratio": by_ratio}


# %% alt="Four panels for flows out of Stockholm, London, Tokyo and Amsterdam. Both logit curves are fairly close for London, Tokyo and Amsterdam, while the M-ratio curve is much too flat for Stockholm."
cities = [f"From {city}" for city in ("Stockholm", "London", "Tokyo", "Amsterdam")]
axes = plot_panels({city: both_ways(rogers_castro.capitals()[city]) for city in cities})

# %% [markdown]
# For the other three, whose M-ratios are near the standard's, the short cut does well enough. No curve
# finds a retirement peak or a rise in old age, which the paper adds separately. Change "From" to
# "To", where children are scarce, and the M-ratio overshoots in all four cities.
#
# Last, the Philippine men of lesson 9, with their M-ratio of 0.386 and the paper's line for men.
# This is the synthetic curve of Figure 5.7, beside that of Figure 4.3.

# %% alt="Two synthetic schedules for Philippine men beside the standard. The logit one has a much higher peak than the regression one, and lower rates in old age."
by_logit = ms.LogitSchedule.from_m_ratio(0.386, line=(2.510, -2.983))
system = rogers_castro.regression_system("males", "simplified", decimals=3)
by_regression = system.schedule(m_ratio=0.386, low_point=13.5, high_peak=23).scaled(stop=85)
lines = {"standard": simple, "logit system": by_logit, "regression system": by_regression}
ax = plot_curves(lines, "Philippine men: two synthetic schedules, at a GMR of 1")

# %% [markdown]
# From the same survey, one method raises the peak by a third and the other hardly moves it. The
# authors were content with neither, and called for standards drawn from poorer countries. When you
# must guess, make both curves: the gap between them is a first hint of how little you know.
#
# ## What model schedules are for
#
# The paper closes with their uses, and we have now met them all. A model schedule **smooths** noisy
# rates, and **interpolates** single years from wide groups. It **compares** hundreds of flows by a few
# measures. It **checks** data, since a strange parameter often means a faulty count. And it **fills
# in** what was never measured. The next paper adds one more: give every kind of event its curve, and a
# forecast becomes a story about a few parameters.
#
# ## Summary
#
# - On the logit scale a schedule is nearly a straight-line function of a standard.
# - $\gamma$ sets the level and $\rho$ the contrast. Unit GMR ties them: $\gamma \approx 2(\rho - 1)$.
# - Bending cannot move a peak, so the choice of standard matters.
# - $\rho$ from the M-ratio stakes the whole curve on two age groups. It fails where many families move.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Predict.** With $\rho = 1$, what $\gamma$ doubles the GMR? Use the power law, and then check
# with the explorer.

# %%
answer = None
check("logit_system.double", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = np.log(2) / 2
# ```
#
# $e^{2\gamma} = 2$ gives 0.347. The explorer needs a touch more, because the logit holds back the
# highest rates as they grow.
#
# </details>

# %% [markdown]
# **2. Change an assumption.** A colleague works with 17 five-year groups, scaled so that the 17
# numbers sum to 1. What should replace the 2 in her rule $\gamma = 2(\rho - 1)$? Use the standard
# `simple`.

# %%
answer = None
check("logit_system.five_year_rule", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# groups = simple.scaled(stop=85)(x).reshape(17, 5).sum(axis=1)
# answer = -(groups * np.log(groups)).sum() / 2
# ```
#
# It is 1.27. Grouping by fives takes about $\ln 5$ from the entropy. The 2 belongs to single years of
# age, and would mislead her.
#
# </details>

# %% [markdown]
# **3. The other direction.** Few children move *to* Stockholm. Predict which way the M-ratio will
# err for `rogers_castro.unit_rates("Rest of Sweden")`. Then give $\rho$ from the M-ratio and $\rho$
# from all the rates, in that order, with the female standard.

# %%
answer = None
check("logit_system.other_direction", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# inward = rogers_castro.unit_rates("Rest of Sweden")
# answer = [
#     ms.LogitSchedule.from_m_ratio(m_ratio(inward), standard=female).rho,
#     ms.LogitSchedule.from_rates(inward, standard=female).rho,
# ]
# ```
#
# They are 1.94 and 1.21. The method overshoots again, now towards too sharp a peak. Both
# Swedish flows differ from the standard more in their children than in their overall contrast.
#
# </details>

# %% [markdown]
# ---
# Previous: [9. The regression system](09-regression-system.ipynb) · [Course map](00-start.ipynb) · Next: [11. Mortality schedules](11-mortality-schedules.ipynb)
