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
# # 8. Sensitivity
#
# **If young people leave home later, which parameter changes, and would Stockholm notice?**
#
# A fitted schedule gives us seven numbers, and none of them is quite the thing we want to talk about.
# $\mu_2$ is not the age of the peak, and $a_2$ is not its height. Before we can write "migration is
# postponed by two years" into a projection, we must know which parameter to turn, and what else turns
# with it. We find out first by experiment and then with a little calculus. At the end we go one step
# beyond the paper, and follow the change into a population.
#
# **Paper:** Rogers & Castro (1981), section 3.4.
#
# **Before you start:** the curve and its measures from [lesson 5](05-migration-schedules.ipynb), the
# stable population from [lesson 4](04-comparing-projections.ipynb), and how to differentiate $e^x$.
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.synthetic import plot_curves, plot_nudges, plot_peak_rules
from mstate.papers import compare, just_liaw, rogers_castro
from mstate.widgets import ShapeExplorer

setup()

# %% [markdown]
# ## Turn one knob at a time
#
# We need a curve to experiment on. This one has round numbers near the averages of lesson 7, and we
# call it the **standard**. Each panel raises one of its parameters by a quarter.

# %% alt="Eight small panels, each with the standard schedule dashed and a changed one in red. Raising a1 or alpha1 alters only childhood; a2, alpha2 and lambda2 alter the hump; mu2 slides it five years to the right; c lifts the floor slightly."
standard = ms.RogersCastro(a1=0.02, alpha1=0.1, a2=0.06, alpha2=0.1, mu2=20, lambda2=0.4, c=0.003)
axes = plot_nudges(standard, 1.25)

# %% [markdown]
# Each parameter has its own territory. $a_1$ and $\alpha_1$ keep to childhood. $a_2$ stretches the
# hump upwards, $\mu_2$ slides it along, $\lambda_2$ sharpens its front, and $\alpha_2$ trims its back.
# The last panel raises the three levels together, which changes the GMR and leaves the profile alone.
#
# To put numbers on this, raise each parameter by 10% and see how far the measures move.


# %%
def describe(curve):
    return curve.measures().to_frame().value[["gmr", "mean_age", "high_peak", "parental_shift"]]


nudged = {name: standard.replace(**{name: 1.1 * v}) for name, v in standard.parameters.items()}

# %%
effects = pd.DataFrame({name: describe(c) - describe(standard) for name, c in nudged.items()})
effects.T.round(2)

# %% [markdown]
# The first column is in moves per lifetime, and the others are in years. The age of the peak obeys
# $\mu_2$: add two years to one and you add 2.03 to the other. Nothing else moves it by even a quarter
# of a year. The mean age is different. Five of the seven parameters shift it noticeably, and
# the humble constant does as much as $\alpha_2$. The parental shift also answers to five of them,
# and $a_1$ and $a_2$ push it by equal amounts in opposite directions. That hints that only their ratio
# counts. A table like this holds for one curve. Formulas will tell us what holds for them all.
#
# ## Where the hump peaks
#
# Take the labour force term alone, $m_2(x)$, and take its logarithm, which peaks at the same age:
#
# $$ \ln m_2(x) = \ln a_2 - \alpha_2 (x-\mu_2) - e^{-\lambda_2 (x-\mu_2)}. $$
#
# Its slope is $-\alpha_2 + \lambda_2\,e^{-\lambda_2 (x-\mu_2)}$: a steady pull downwards, against a
# push upwards that fades as the gate opens. The top is where they balance, at
# $e^{-\lambda_2 (x-\mu_2)} = \alpha_2/\lambda_2 = 1/\sigma_2$. Solve that for the age, and put the
# answer back into $m_2$ for the height, $y_h$. These are the paper's equations (5) and (6):
#
# $$
# x_h = \mu_2 + \frac{\ln \sigma_2}{\lambda_2}, \qquad
# y_h = a_2 \left(\frac{1}{e\,\sigma_2}\right)^{1/\sigma_2}.
# $$
#
# The age has no $a_2$ in it, and the height has no $\mu_2$. So "when" and "how much" can be set
# apart from one another, which is a great convenience in building scenarios.


# %%
def top(a, alpha, mu, lambda_):
    sigma = lambda_ / alpha
    return mu + np.log(sigma) / lambda_, a * (np.e * sigma) ** (-1 / sigma)


np.round(top(a=0.06, alpha=0.1, mu=20, lambda_=0.4), 3)

# %% [markdown]
# The standard's hump peaks at 23.47, three and a half years after $\mu_2$. Its height is 0.033 moves
# per person-year, little more than half of $a_2$. The library has both formulas, and it also searches
# the whole curve for the true peak.

# %%
measures = standard.measures()
age, height = top(0.06, 0.1, 20, 0.4)
assert np.allclose([age, height], [measures.component_peak_age, measures.component_peak_height])
round(measures.high_peak, 2), round(float(standard(measures.high_peak)), 3)

# %% [markdown]
# The whole curve peaks a little earlier, at 23.32, because the childhood term is still sloping down
# beneath it. It is also higher, at 0.038: the constant adds 0.003, and childhood the last 0.002.
#
# Now a question that is hard to answer by intuition. If people start to leave home more *abruptly*,
# so that $\lambda_2$ rises, does the peak come earlier or later?

# %% alt="Two curves against lambda2. The age at the top rises steeply from 20 where lambda2 equals alpha2, crests near 23.7 and then slowly falls. The height of the top is lowest where lambda2 equals alpha2 and rises from there."
axes = plot_peak_rules(standard)

# %% [markdown]
# It can do either. Where the two slopes are equal, the top is at $\mu_2$ itself and has its least
# height, $a_2/e$. From there a steeper ascent delays the peak, but only up to a point. A gate that
# snaps open has done its work just after $\mu_2$, and so the peak drifts back again. The paper
# describes only the rising part. Yet the standard lies on the falling part, as our table's −0.08
# showed, and so do most of the Swedish schedules. The lesson for a reader of parameter tables is to
# compare peaks by $x_h$, and never by $\mu_2$ alone.
#
# ## Why children echo their parents
#
# The parental shift $A$ is the gap between a child's age and the adult age with the same rate. Suppose
# that the two descents are equally steep, $\alpha_1 = \alpha_2$. Past the peak the gate is wide open,
# so a child aged $x$ and an adult aged $x + A$ have equal rates when
#
# $$ a_1 e^{-\alpha_2 x} = a_2\, e^{-\alpha_2 (x + A - \mu_2)}. $$
#
# The constant is on both sides and has dropped out. So does $x$, which means that one gap serves for
# every age of childhood. What remains is equation (7):
#
# $$ A = \mu_2 + \frac{1}{\alpha_2} \ln \frac{1}{\delta_{12}}. $$

# %%
shift = 20 + np.log(0.06 / 0.02) / 0.1
assert np.isclose(shift, measures.theoretical_parental_shift)
round(shift, 1), round(measures.parental_shift, 1)

# %% [markdown]
# The formula says 31.0 years, and the curve itself 31.4. As our table hinted, $a_1$ and $a_2$ enter
# only through their ratio $\delta_{12}$. The paper tries the formula on the Swedish regions, in its
# Table 3.11. Here are the men, with the ratio $\beta_{12} = \alpha_1/\alpha_2$ that we assumed to
# be 1.

# %%
regions = rogers_castro.swedish_regions()
found = pd.DataFrame({name: curve.measures().to_frame().value for name, curve in regions.items()})
men = found.filter(like=" males").T
men[["parental_shift", "theoretical_parental_shift", "beta12"]].round(2)

# %% [markdown]
# In the six regions where $\beta_{12}$ is near 1, the formula is right to within eight months. It
# falls short by 1.6 years in Upper North and by three in Stockholm, the two places where the
# assumption is worst. So $\beta_{12}$ tells us in advance when to trust it.

# %%
compare("rogers-castro", "Table 3.11", found)

# %% [markdown]
# We do not reproduce the printed table, and the reason lies in its sources. Its "theoretical" row is
# quoted from an article of 1978, and equation (7) applied to this paper's parameters does not give
# it. The one exact cell is luck. Its other row repeats Table 2.1, which lesson 5 has checked.
#
# ## An extreme case: leaving the Soviet village
#
# Table 3.12 has the flows between the towns and the countryside of the USSR in 1974. They make a good
# test, because they are so unlike Sweden's.

# %% alt="Two Soviet migration schedules at unit GMR beside the standard. Both have almost no childhood migration and a tall, narrow peak near age 21."
soviet = rogers_castro.curves("Table 3.12")
lines = {name: curve.scaled() for name, curve in {"standard": standard, **soviet}.items()}
ax = plot_curves(lines, "The USSR in 1974, at a GMR of 1")

# %%
found = pd.DataFrame({n: c.scaled().measures().to_frame().value for n, c in soviet.items()})
compare("rogers-castro", "Table 3.12", found.drop(["gmr", "delta1c"]))

# %% [markdown]
# The measures agree as closely as the rounded parameters allow. Those who left the villages were young
# and went alone: $\delta_{12}$ is 0.011, against the standard's 0.333. Their parental shift is 45
# years. Did Soviet mothers really give birth at 45? We put the three formulas to work, and ask what
# the shift would be with the $\delta_{12}$ of Stockholm's men, 0.716.

# %%
village = soviet["Rural to urban"]
age, height = top(village.a2, village.alpha2, village.mu2, village.lambda2)
shifts = village.mu2 - np.log([0.011, 0.716]) / village.alpha2

# %%
by_hand = {"component_peak_age": age, "component_peak_height": height}
by_hand |= {"component peak plus c": height + village.c, "rate at the high peak": village(21.59)}
by_hand |= {"shift by equation 7": shifts[0], "shift with Stockholm's delta12": shifts[1]}
compare("rogers-castro", "Section 3.4", by_hand)

# %% [markdown]
# Only a last digit differs. The slopes are nearly equal here, so the peak comes just half a year
# after $\mu_2 = 21.1$. And the shift drops from 40 years to 22.5 when nothing changes but the
# number of children. So $A$ is a generation's length only where children move with their parents.
# Where few families move, a child's rate is so low that only the middle-aged can match it, and $A$
# measures the absence of children.
#
# ## From a curve to a population
#
# Does any of this matter to a projection? We can find out, with the two-region model of lessons 1 to
# 4. Replace the rates of leaving Stockholm by a model schedule, scaled to the observed GMR of 1.427,
# and leave births, deaths and arrivals as they were.

# %%
sweden = just_liaw.model()


def with_leaving(curve, gmr=1.427):
    moves = sweden.move_rates
    moves["Stockholm", "Rest of Sweden"] = curve.scaled(gmr, stop=85)(sweden.ages + 0.5)
    return sweden.replace(move_rates=moves)


# %%
def outcome(model):
    years = model.life_table().expectancy(age=0).loc["Stockholm", "Stockholm"]
    return {"years in Stockholm": years, "stable share, %": 100 * model.stable().shares().iloc[0]}


# %%
models = {"observed rates": sweden, "standard": with_leaving(standard)}
models["two years later"] = with_leaving(standard.replace(mu2=22))
models["Soviet village"] = with_leaving(village)
models["standard, GMR +10%"] = with_leaving(standard, gmr=1.1 * 1.427)
pd.DataFrame({name: outcome(model) for name, model in models.items()}).T.round(1)

# %% [markdown]
# Under the observed rates a girl born in Stockholm lives 38.1 years there, and the region ends up
# with 17.1% of the stable population. The standard, which was never fitted to Stockholm, misses those
# figures by under a year and by 0.3 of a point. Postponing its hump by two years adds 0.4 of a year,
# and 0.4 of a point. So Stockholm would notice, but only just. Even the Soviet village's shape adds no
# more than 1.3 years to the standard's, while a tenth more GMR takes away 2.2.
#
# That is good news for anyone short of data. If you want totals, get the level right, and a borrowed
# shape will do. If you want the number of school places or of first flats, shape matters much more.
#
# ## Try it yourself
#
# The explorer does this at every touch of a slider. Its upper right panel follows the girls born in
# Stockholm, and the shaded area is their years there. The lower one is Stockholm's share of each age
# in the stable population. The GMR stays fixed, so a move added at one age is taken from the others.
#
# **Predict first.** Push $\mu_2$ to 26. At which ages will Stockholm's stable share change most? Then
# reset, and guess which of the six sliders can add the most years in Stockholm.

# %% alt="The shape explorer: a migration schedule with its components and landmarks, the share of Stockholm's natives who live there at each age, and Stockholm's share of the stable population by age."
ShapeExplorer()

# %% [markdown]
# At $\mu_2 = 26$ the stable share rises by 1.8 points in all, and by nearly seven in the middle
# twenties. Young women arrive as early as ever, and now they stay some years before the outflow
# begins. They also bear more of their daughters in Stockholm, so its share of children rises too.
#
# The strongest slider is the one that looks dullest. At $\delta_{1c} = 1$ the constant is as high as
# the childhood term, and the natives gain 3.6 years. Much of the GMR has gone to ages at which people
# have few years left to spend anywhere, or are already dead. The GMR counts a move at 80 the same as a
# move at 8, and a population does not.
#
# ## Summary
#
# - The hump peaks at $\mu_2 + \ln(\sigma_2)/\lambda_2$. Its age is free of $a_2$, and its height of $\mu_2$.
# - To postpone migration, raise $\mu_2$. The effect of $\lambda_2$ on the peak's age can have either sign.
# - The parental shift is about $\mu_2 - \ln(\delta_{12})/\alpha_2$, if the two descents are alike.
# - In a population's totals, a tenth more GMR outweighs most changes of shape. Shape decides the ages.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Derive.** With $\alpha_2 = 0.1$, which $\lambda_2$ makes the hump peak latest? Use equation (5),
# and check your answer against the picture.

# %%
answer = None
check("schedule_sensitivity.latest_peak", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = np.e * 0.1
# ```
#
# The derivative of $\ln(\lambda_2/\alpha_2)/\lambda_2$ is $(1 - \ln \sigma_2)/\lambda_2^2$, which is
# zero at $\sigma_2 = e$. So $\lambda_2 = 0.272$, and no peak can trail $\mu_2$ by more than
# $1/(e\,\alpha_2)$, here 3.7 years.
#
# </details>

# %% [markdown]
# **2. Interpret.** A census misses half of the children who move, so that the standard's $a_1$ is
# halved. By how many years does equation (7) change the parental shift? Give the sign too.

# %%
answer = None
check("schedule_sensitivity.half_the_children", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = np.log(2) / 0.1
# ```
#
# It rises by 6.93 years, to 37.9, whatever $\mu_2$ may be. So a parental shift far above the mean age
# of childbearing is a reason to ask whether children have been undercounted.
#
# </details>

# %% [markdown]
# **3. Trade shape for level.** Raising the standard's $\mu_2$ to 24 keeps natives in Stockholm for
# longer. What cut in the GMR, in per cent, would do as much with $\mu_2$ left at 20? Guess, then try
# values in `with_leaving` until you have it to a fifth of a point.

# %%
answer = None
check("schedule_sensitivity.level_for_shape", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# def years(curve, cut=0):
#     return outcome(with_leaving(curve, 1.427 * (1 - cut / 100)))["years in Stockholm"]
#
#
# cuts = [0, 2, 4, 6]
# answer = np.interp(years(standard.replace(mu2=24)), [years(standard, c) for c in cuts], cuts)
# ```
#
# About 4.0%. A four-year postponement would be a social revolution, and here it is worth no more than
# a small slip in counting the moves.
#
# </details>

# %% [markdown]
# ---
# Previous: [7. Families of schedules](07-schedule-families.ipynb) · [Course map](00-start.ipynb) · Next: [9. The regression system](09-regression-system.ipynb)
